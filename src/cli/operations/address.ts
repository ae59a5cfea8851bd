import { CliError } from '../command.ts'

/** A URL, a server or a handler's path, taken apart. It may have placeholders, so `URL` will not do. */
export interface Address {
  /** Undefined if it names none. */
  readonly origin: string | undefined
  readonly path: string
}

export function splitAddress(text: string): Address {
  const [, origin, path = ''] = /^((?:[^/]*:)?\/\/[^/]*)?(.*)$/s.exec(text)!
  return { origin, path }
}

/** The value of `--base-url`, with no slash at its end. */
export function readBaseUrl(given: string | undefined): string | undefined {
  if (given === undefined) return undefined
  if (/^(https?:\/\/[^/?#@]+)?(\/[^?#]*)?$/i.test(given)) return given.replace(/\/+$/, '')
  throw new CliError('--base-url takes a URL such as https://api.test/v1, or a path such as /api.')
}
