import { splitSetCookieString } from 'cookie-es'
import { web } from '../base/platform.ts'

/** Each `Set-Cookie` value on its own. */
export function setCookiesOf(headers: Headers): string[] {
  const joined = headers.get('set-cookie')
  if (joined === null) return []
  return headers.getSetCookie?.() ?? splitSetCookieString(joined)
}

/**
 * Browsers drop `Cookie` from a request's headers and `Set-Cookie` from a response's.
 * A free-standing `Headers` has no such guard, so one replaces the message's own headers.
 */
export function unguardHeaders(message: Request | Response, source: HeadersInit): void {
  Object.defineProperty(message, 'headers', { value: new web.Headers(source), configurable: true })
}

/** Changes to a request's headers: a new value, or `null` for a removal. */
export type HeaderEdits = ReadonlyMap<string, string | null>

export function diffHeaders(before: Headers, after: Headers): HeaderEdits {
  // happy-dom gives names in the case in which they were set.
  const edits = new Map<string, string | null>()
  before.forEach((_, name) => {
    if (!after.has(name)) edits.set(name.toLowerCase(), null)
  })
  after.forEach((value, name) => {
    if (before.get(name) !== value) edits.set(name.toLowerCase(), value)
  })
  return edits
}

export function applyHeaderEdits(headers: Headers, edits: HeaderEdits): void {
  for (const [name, value] of edits) {
    if (value === null) headers.delete(name)
    else headers.set(name, value)
  }
}
