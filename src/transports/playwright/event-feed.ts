import { createParser } from 'eventsource-parser'
import { web } from '../../core/base/platform.ts'
import type { PageEvent } from './page/protocol.ts'

/**
 * The events of a stream. Once the page has had them all, `onEnd` gets a body that tells the
 * browser's own `EventSource` where they left off, and when to reconnect.
 */
export function eventsOf(
  body: ReadableStream<Uint8Array>,
  lastEventId: string,
  onEnd: (epilogue: string) => void,
): ReadableStream<PageEvent> {
  const reader = body.getReader()
  const decoder = new web.TextDecoder()
  const events: PageEvent[] = []
  let retry = ''
  const parser = createParser({
    onEvent({ event, data, id }): void {
      lastEventId = id ?? lastEventId
      events.push({ type: event || 'message', data, lastEventId })
    },
    onRetry: (milliseconds) => void (retry = `retry: ${milliseconds}\n`),
  })

  async function pull(controller: ReadableStreamDefaultController<PageEvent>): Promise<void> {
    while (events.length === 0) {
      // To an `EventSource`, a stream that breaks is one that ends.
      const { value } = await reader.read().catch(() => ({ value: undefined }))
      if (!value) {
        onEnd(`${retry}id: ${lastEventId}\n\n`)
        return controller.close()
      }
      parser.feed(decoder.decode(value, { stream: true }))
    }
    controller.enqueue(events.shift()!)
  }
  return new web.ReadableStream({ pull, cancel: (why) => reader.cancel(why) }, { highWaterMark: 0 })
}
