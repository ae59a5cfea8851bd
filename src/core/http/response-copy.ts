import { StandinError } from '../base/errors.ts'
import { isNode, web } from '../base/platform.ts'
import { HttpResponse } from './http-response.ts'
import { ReplayableStream } from './replayable-stream.ts'
import { setResponseFields } from './response-fields.ts'
import { sourceOf } from './response-source.ts'

/**
 * Does nothing by default. `expose` is patched in a runtime whose `Response` hides the stream that
 * it was given.
 */
export const streamAdapter = {
  expose: <Message extends Request | Response>(message: Message): Message => message,
}

/** The same status, headers and trailers over another body. */
export function withBody(response: Response, body: BodyInit | null): Response {
  const { status, statusText, headers } = response
  const { trailers, defaultType, headerLines } = sourceOf(response) ?? {}
  // The constructor fills in an empty status text, and refuses some that servers send.
  const init = {
    status,
    statusText: /[^ -~]/.test(statusText) ? '' : statusText,
    headers,
    trailers,
  }
  const copy = streamAdapter.expose(new HttpResponse(body, init))
  Object.assign(sourceOf(copy)!, { defaultType, headerLines })
  return copy.statusText === statusText ? copy : setResponseFields(copy, { statusText })
}

/** Gives a response that one client may own, copying it where a resolver has returned it before. */
export function takeResponse(response: Response): Response {
  if (response.type === 'error') return response
  streamAdapter.expose(response)
  const source = sourceOf(response)
  const isSpent = response.bodyUsed || response.body?.locked
  if (source?.body !== undefined && (source.taken || isSpent)) {
    return takeResponse(withBody(response, source.body))
  }
  if (isSpent) {
    throw new StandinError(
      'ERR_STANDIN_BODY_USED',
      'The resolver returned a response whose body was already read. Make a new response for each request, or read a clone().',
    )
  }
  if (source) source.taken = true
  return withoutStaleEncoding(response)
}

/**
 * `fetch` decodes a body but leaves the headers that described it encoded. A handler that patches
 * a real response passes those on, and the client would try to decode plain text.
 */
function withoutStaleEncoding(response: Response): Response {
  const body = sourceOf(response)?.body
  const isDecoded = typeof body === 'string' || Boolean(response.url)
  if (!isDecoded || !response.headers.has('content-encoding')) return response
  const copy = withBody(response, body ?? response.body)
  copy.headers.delete('content-encoding')
  copy.headers.delete('content-length')
  return copy
}

/** Whether a response is a polyfill's, with a body that is neither whole nor a web stream. */
export function hasForeignBody(response: Response): boolean {
  if (sourceOf(response)?.body !== undefined || response.body === null) return false
  // In React Native no response has a stream, and the transport there reads the body itself.
  return isNode() && !response.body?.getReader
}

/** Reads a polyfill's body to its end, so that every transport can send it. */
export async function withWholeBody(response: Response): Promise<Response> {
  return withBody(response, await response.arrayBuffer())
}

/** One response for the client, and one for an observer who need not read it. */
export function splitResponse(response: Response): { delivered: Response; observed: Response } {
  const body = sourceOf(response)?.body
  if (body !== undefined) return { delivered: response, observed: withBody(response, body) }
  if (!response.body) return { delivered: response, observed: response.clone() }
  const replay = new ReplayableStream(response.body)
  const delivered = replay.handOver()
  return { delivered: withBody(response, delivered), observed: withBody(response, replay.watch()) }
}

/** Calls `onSettled` once the body has been sent, has failed, or was cancelled. */
export function whenBodySettles(response: Response, onSettled: () => void): Response {
  if (sourceOf(response)?.body !== undefined || !response.body) {
    onSettled()
    return response
  }
  const reader = response.body.getReader()
  reader.closed.then(onSettled, onSettled)
  const body = new web.ReadableStream<Uint8Array>(
    {
      async pull(controller): Promise<void> {
        const { done, value } = await reader.read()
        if (done) controller.close()
        else controller.enqueue(value)
      },
      cancel: (reason) => reader.cancel(reason),
    },
    // Reading ahead finds the end of a one-chunk body even if the client never reads it.
    { highWaterMark: 2 },
  )
  return withBody(response, body)
}

export function discardBody(response: Response, reason?: unknown): void {
  response.body?.cancel(reason).catch(() => {})
}
