import { StandinError } from '../base/errors.ts'
import { pageUrl, web } from '../base/platform.ts'
import type { HeaderEdits } from './headers.ts'
import { redactUrl } from './redaction.ts'

/** msw's wire format. `Accept` causes no CORS preflight, and transports take the mark off again. */
const MARK = 'msw/passthrough'

/**
 * Makes a request that no handler sees, to get the real answer.
 * @example
 * const real = await fetch(bypass(request))
 */
export function bypass(input: string | URL | Request, init?: RequestInit): Request {
  const isRequest = typeof input === 'object' && 'method' in input
  if (isRequest && input.bodyUsed) {
    throw new StandinError(
      'ERR_STANDIN_BODY_USED',
      `bypass() cannot resend ${input.method} ${redactUrl(input.url)}, because its body was already read. Read request.clone() instead.`,
    )
  }
  const base = pageUrl()
  // The global class, since it is the global `fetch` that must accept the request.
  const request = new (globalThis.Request ?? web.Request)(
    isRequest ? input.clone() : base ? new URL(input, base).href : input,
    init,
  )
  request.headers.append('accept', MARK)
  // `init` may bring another body, and `fetch` sets these itself or refuses them.
  for (const name of ['content-length', 'transfer-encoding', 'expect']) request.headers.delete(name)
  return request
}

/** The edit that removes the mark of `bypass()`, or undefined if the request has none. */
export function bypassEdits(accept: string | null): HeaderEdits | undefined {
  if (!accept?.includes(MARK)) return undefined
  const rest = accept.split(/\s*,\s*/).filter((type) => type !== MARK)
  return new Map([['accept', rest.join(', ') || null]])
}
