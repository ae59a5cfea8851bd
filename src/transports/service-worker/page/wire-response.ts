import { sourceOf } from '../../../core/http/response-source.ts'
import { decodeBody } from '../../content-encoding.ts'
import { copyBody } from '../../fetch/body-copy.ts'
import { receiveStream, sendStream } from '../port-stream.ts'
import type { RequestHead, WireResponse } from '../protocol.ts'

const BODILESS_STATUSES = new Set([204, 205, 304])

/** Readies a mocked response for the worker. `onSent` is called once no more of it is to come. */
export async function toWire(
  response: Response,
  request: RequestHead,
  signal: AbortSignal | undefined,
  onSent: () => void,
): Promise<WireResponse> {
  const { status, statusText, headers } = response
  if (status < 200 || status > 599) {
    throw new RangeError(
      `A worker can answer only with a status from 200 to 599, but it is ${status}. For an opaque response, return passthrough() instead.`,
    )
  }
  const head = { status, statusText, headers: [...headers] }
  const whole = (body: WireResponse['body']): WireResponse => {
    onSent()
    return { ...head, body }
  }
  if (request.method === 'HEAD' || BODILESS_STATUSES.has(status) || signal?.aborted) {
    response.body?.cancel(signal?.reason).catch(() => {})
    return whole(null)
  }
  const encoding = headers.get('content-encoding')
  const source = encoding ? undefined : sourceOf(response)?.body
  if (source !== undefined || !response.body) return whole(source ?? null)

  // Browsers decode what comes from the network, but not what comes from a worker.
  const stream = decodeBody(response.body, encoding)
  // This page ends as soon as the next one starts to arrive, so it has to send all of it first.
  if (request.destination === 'document') {
    return whole(new Uint8Array(await new Response(stream).arrayBuffer()))
  }
  return { ...head, body: sendStream(stream, signal, onSent) }
}

/**
 * A real response, for observers. One that the page may not read has the status 0.
 * Its body is dropped when any of `stops` aborts, or it would keep the connection open.
 */
export function fromWire(
  { body, ...init }: WireResponse,
  stops: ReadonlyArray<AbortSignal | undefined>,
): Response {
  if (init.status === 0) return Response.error()
  if (!(body instanceof MessagePort) || BODILESS_STATUSES.has(init.status)) {
    return new Response(null, init)
  }
  const { stream, drop } = copyBody(receiveStream(body))
  for (const stop of stops) {
    if (stop?.aborted) drop()
    else stop?.addEventListener('abort', drop)
  }
  return new Response(stream, init)
}
