import type { Pass } from '../../core/exchange/network.ts'
import { splitResponse, withBody } from '../../core/http/response-copy.ts'
import { setResponseFields } from '../../core/http/response-fields.ts'
import { copyBody, missingBody } from './body-copy.ts'
import { onCancel } from './on-cancel.ts'

/** With node-fetch, a larger body stalls until its clone is read too. */
const NODE_STREAM_BUFFER_BYTES = 16_384

/** Gives the observers a copy of a real response, and returns the one for the app. */
export function observeReal(real: Response, pass: Pass, copiesBody: boolean): Response {
  const { observe, wantsBody } = pass
  // happy-dom's `clone()` loses what has arrived of a real body, so there the app gets a copy too.
  if (observe && real.body && 'happyDOM' in globalThis && wantsBody?.(real.headers) !== false) {
    const { url, redirected, type } = real
    const { delivered, observed } = splitResponse(real)
    observe(setResponseFields(observed, { url, redirected, type }))
    return setResponseFields(delivered, { url, redirected, type })
  }
  observeClone(real, pass, copiesBody)
  return real
}

function observeClone(real: Response, { observe, wantsBody }: Pass, copiesBody: boolean): void {
  if (!observe) return
  const { url, redirected, type, headers } = real
  const over = (body: BodyInit | null): Response =>
    setResponseFields(withBody(real, body), { url, redirected, type })

  if (wantsBody?.(headers) === false) return observe(over(null))
  if (!copiesBody) return observe(over(missingBody()))
  // React Native's responses have no stream, and are whole when they arrive.
  if (!real.body) return observe(real.clone())
  if (!real.body.getReader) {
    const fits = Number(headers.get('content-length') ?? Infinity) < NODE_STREAM_BUFFER_BYTES
    return observe(fits ? real.clone() : over(null))
  }
  const copy = copyBody(real.clone().body!)
  onCancel(real, copy.drop)
  observe(over(copy.stream))
}
