import { web } from '../../core/base/platform.ts'
import { discardBody, withBody } from '../../core/http/response-copy.ts'
import { setResponseFields } from '../../core/http/response-fields.ts'
import { decodeBody, type DecoderFactory } from '../content-encoding.ts'
import { abortError } from '../unless-aborted.ts'
import type { FetchCall } from './fetch-call.ts'

/** Makes a handler's response look as one from the network does. */
export function toFetchResponse(
  mocked: Response,
  call: FetchCall,
  redirected: boolean,
  createDecoder: DecoderFactory | undefined,
): Response {
  const response = withDeliveredBody(mocked, call, createDecoder)
  const type = mocked.type === 'default' ? 'basic' : mocked.type
  const fragment = call.url.indexOf('#')
  const url = fragment === -1 ? call.url : call.url.slice(0, fragment)
  return setResponseFields(response, redirected ? { url, redirected, type } : { url, type })
}

function withDeliveredBody(
  response: Response,
  call: FetchCall,
  createDecoder: DecoderFactory | undefined,
): Response {
  if (call.method === 'HEAD') {
    discardBody(response)
    return withBody(response, null)
  }
  const original = response.body
  if (!original) return response
  const encoding = response.headers.get('content-encoding')
  let body = decodeBody(original, encoding, createDecoder)
  if (call.signal) body = abortable(body, call)
  return body === original ? response : withBody(response, body)
}

/** On abort, the caller's read fails and the handler's stream is cancelled. */
export function abortable(
  body: ReadableStream<Uint8Array>,
  call: FetchCall,
): ReadableStream<Uint8Array> {
  const signal = call.signal!
  const reader = body.getReader()
  let release: () => void
  return new web.ReadableStream<Uint8Array>(
    {
      start(controller): void {
        const abort = (): void => {
          // Read through `call`, which keeps the handler's request alive, and so its signal working.
          const reason: unknown = call.signal!.reason ?? abortError()
          controller.error(reason)
          reader.cancel(reason).catch(() => {})
        }
        release = () => signal.removeEventListener('abort', abort)
        signal.addEventListener('abort', abort)
      },
      async pull(controller): Promise<void> {
        const { done, value } = await reader.read()
        if (signal.aborted) return
        if (!done) return controller.enqueue(value)
        release()
        controller.close()
      },
      cancel: (reason) => (release(), reader.cancel(reason)),
    },
    { highWaterMark: 0 },
  )
}
