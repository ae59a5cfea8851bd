import { web } from '../../core/base/platform.ts'
import type { IncomingRequest } from '../../core/exchange/incoming-request.ts'

/**
 * A request's body, for the host. A large one can be sent on to a real server only while its latest
 * copy is unread, so one is kept that way until a handler reads. The journal's reading never counts.
 */
export function uploadOf(
  body: ReadableStream<Uint8Array>,
  incoming: IncomingRequest,
  handlerReads: Promise<unknown>,
): ReadableStream<Uint8Array> {
  const reader = body.getReader()
  const spare = incoming.createRequest().body?.getReader()
  let isSpareNeeded = true
  void handlerReads.then((does) => (isSpareNeeded = !does))
  return new web.ReadableStream<Uint8Array>(
    {
      async pull(controller): Promise<void> {
        const { done, value } = await reader.read()
        if (done) return controller.close()
        controller.enqueue(value)
        // In step, so that an endless upload is not all kept.
        if (!isSpareNeeded) spare?.read().catch(() => {})
      },
      cancel: (reason) => reader.cancel(reason),
    },
    { highWaterMark: 0 },
  )
}

/** Firefox's requests have no stream, so there the body is read whole. */
export function bodyOf(request: Request): ReadableStream<Uint8Array> | null {
  if (request.body !== undefined) return request.body
  if (request.method === 'GET' || request.method === 'HEAD') return null
  return new web.ReadableStream({
    async start(controller): Promise<void> {
      controller.enqueue(new Uint8Array(await request.arrayBuffer()))
      controller.close()
    },
  })
}
