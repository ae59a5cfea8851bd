import { tryParse } from '../../core/base/json.ts'
import { web } from '../../core/base/platform.ts'
import type { Exchange } from '../../core/exchange/exchange.ts'
import type { BodySource } from '../../core/exchange/incoming-request.ts'
import { isStream, readBytes } from '../../core/http/body.ts'

/** An exchange, or only a request where an add-on runs the handler by itself. */
export type RequestSource = Pick<Exchange, 'request'> & Partial<Pick<Exchange, 'open'>>

const bodies = /* @__PURE__ */ new WeakMap<object, Promise<unknown>>()

/** Undefined if the body is not JSON. It is left unread, and parsed once however many ask. */
export function jsonOf(source: RequestSource): Promise<unknown> {
  const key = source.open ? source : source.request
  if (!bodies.has(key)) {
    const text = source.open ? textIn(source.open().body) : source.request.clone().text()
    bodies.set(key, text.then(tryParse))
  }
  return bodies.get(key)!
}

async function textIn(body: BodySource): Promise<string> {
  const whole = (await (isStream(body) ? readBytes(body) : body)) ?? ''
  return typeof whole === 'string' ? whole : new web.TextDecoder().decode(whole)
}
