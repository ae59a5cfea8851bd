import { isHeaderName } from '../../sources/openapi/contract/message-rules.ts'
import { keysOf } from '../../sources/openapi/pointer.ts'
import { CliError, type Arguments } from '../command.ts'
import { readMinimum } from '../minimum.ts'
import { readBaseUrl } from '../operations/address.ts'

export interface CheckOptions {
  readonly mocks: string
  readonly against: string
  readonly isStrict: boolean
  /** The percentage of handlers that has to be compared. */
  readonly minimum: number
  readonly isJson: boolean
  /** The keys of each pointer. */
  readonly ignored: ReadonlyArray<readonly string[]>
  readonly baseUrl: string | undefined
  readonly headers: ReadonlyArray<[name: string, value: string]>
  readonly params: ReadonlyMap<string, string>
  readonly methods: readonly string[]
  readonly requestsPerSecond: number
  readonly timeoutSeconds: number
}

const LONGEST_TIMEOUT_SECONDS = 3600

export function readOptions({ positionals, values, lists, switches }: Arguments): CheckOptions {
  const [mocks] = positionals
  if (!mocks || !values.against) {
    throw new CliError(
      'Name the mocks and what to compare them with: standin check handlers.ts --against api.har.',
    )
  }
  return {
    mocks,
    against: values.against,
    isStrict: switches.strict ?? false,
    minimum: readMinimum(values.min),
    isJson: switches.json ?? false,
    ignored: (lists.ignore ?? []).map(readPointer),
    baseUrl: readBaseUrl(values['base-url']),
    headers: (lists.header ?? []).map(readHeader),
    params: new Map((lists.param ?? []).map(readParam)),
    methods: (lists.methods ?? ['GET,HEAD']).flatMap(readMethods),
    requestsPerSecond: readAmount('rate', values.rate ?? '5'),
    timeoutSeconds: Math.min(
      readAmount('timeout', values.timeout ?? '10'),
      LONGEST_TIMEOUT_SECONDS,
    ),
  }
}

function readPointer(given: string): string[] {
  if (given.startsWith('/')) return keysOf(given)
  throw new CliError(`--ignore takes a pointer such as /items/*/meta, but got "${given}".`)
}

/** Its errors never quote the value, which is a credential more often than not. */
function readHeader(line: string): [string, string] {
  const [, name = '', value = ''] = /^\s*([^:]*):\s*(.*?)\s*$/s.exec(line) ?? []
  if (!isHeaderName(name)) throw new CliError('--header takes "Name: value", in quotes.')
  if (value === '' || /^(bearer|basic|token)$/i.test(value)) {
    throw new CliError(`The header ${name} has no value. If that comes from a variable, set it.`)
  }
  if (/[^\t -~\x80-\xff]/.test(value)) {
    throw new CliError(
      `The header ${name} has a line break or a character that HTTP does not allow.`,
    )
  }
  return [name, value]
}

function readParam(given: string): [string, string] {
  const [, name, value] = /^:?([^=]+)=(.+)$/s.exec(given) ?? []
  if (name && value) return [name, value]
  throw new CliError('--param takes a name and a value, such as id=7.')
}

function readMethods(list: string): string[] {
  const methods = list.split(',').map((method) => method.trim().toUpperCase())
  if (methods.every((method) => /^[A-Z-]+$/.test(method))) return methods
  throw new CliError(`--methods takes a list such as GET,HEAD,POST, but got "${list}".`)
}

function readAmount(option: string, given: string): number {
  if (/^\d*\.?\d+$/.test(given) && Number(given) > 0) return Number(given)
  throw new CliError(`--${option} takes a number above 0, but got "${given}".`)
}
