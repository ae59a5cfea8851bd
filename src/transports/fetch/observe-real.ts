import type { Pass } from '../../core/exchange/network.ts'
import { withBody } from '../../core/http/response-copy.ts'
import { setResponseFields } from '../../core/http/response-fields.ts'
import { copyBody, missingBody } from './body-copy.ts'
import { onCancel } from './on-cancel.ts'

/** With node-fetch, a larger body stalls until its clone is read too. */
const NODE_STREAM_BUFFER_BYTES = 16_384

/** Gives the observers a copy of a real response. The app keeps the response itself. */
export function observeReal(
  real: Response,
  { observe, wantsBody }: Pass,
  copiesBody: boolean,
): void {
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
