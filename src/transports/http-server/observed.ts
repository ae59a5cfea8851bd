import type { Pass } from '../../core/exchange/network.ts'
import { withBody } from '../../core/http/response-copy.ts'
import { sourceOf } from '../../core/http/response-source.ts'
import { observeResponse } from '../node/observed-response.ts'

/**
 * Shows the journal a real response that this server has fetched itself, and gives the one to send.
 * A clone would not do: while the journal read it, a client that left could not end the stream.
 */
export function observed(pass: Pass, url: string, real: Response): Response {
  const { status, statusText, headers, body } = real
  const copier = observeResponse(pass, { url, status, statusText, lines: [...headers] })
  if (!copier) return real
  const whole = sourceOf(real)?.body
  if (!body || whole !== undefined) {
    if (whole) copier.write(typeof whole === 'string' ? new TextEncoder().encode(whole) : whole)
    copier.end()
    return real
  }
  const reader = body.getReader()
  const relayed = new ReadableStream<Uint8Array>({
    async pull(controller): Promise<void> {
      const { done, value } = await reader.read().catch((error: unknown) => {
        copier.fail()
        throw error
      })
      if (done) return (copier.end(), controller.close())
      copier.write(value)
      controller.enqueue(value)
    },
    cancel: (reason) => (copier.fail(), reader.cancel(reason)),
  })
  return withBody(real, relayed)
}
