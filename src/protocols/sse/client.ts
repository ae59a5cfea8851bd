import { warn } from '../../core/base/log.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import type { EventStream } from './event-stream.ts'
import {
  formatMessage,
  type DefaultEventMap,
  type EventMapConstraint,
  type ServerSentEventMessage,
} from './message.ts'

/** The connected `EventSource`, or whatever else is reading the stream. */
export interface ServerSentEventClient<EventMap extends EventMapConstraint = DefaultEventMap> {
  /** Sends one message. Data that is an object is sent as JSON. */
  send(message: ServerSentEventMessage<EventMap>): void
  /** Sends a `MessageEvent`. A plain `error` or `close` event ends the stream in that way. */
  dispatchEvent(event: Event): void
  /** Cuts the connection, as a network failure would. */
  error(): void
  /** Ends the stream. An `EventSource` then reconnects, as it does with any server. */
  close(): void
}

export function createClient(stream: EventStream, url: string): ServerSentEventClient {
  let hasWarned = false

  function send(message: unknown): void {
    stream.write(formatMessage(message))
    // A client may leave at any moment, so only sending after one's own close() is a mistake.
    if (hasWarned || stream.state === 'open' || stream.state === 'abandoned') return
    hasWarned = true
    warn(
      `A message for ${redactUrl(url)} was dropped: the stream has ended. Stop timers in finalize().`,
    )
  }

  return {
    send,
    dispatchEvent(event: Event): void {
      if ('data' in event) {
        const { type, data, lastEventId } = event as MessageEvent
        send({ id: lastEventId || undefined, event: type === 'message' ? undefined : type, data })
      } else if (event.type === 'error') stream.end('failed')
      else if (event.type === 'close') stream.end('closed')
    },
    error: () => stream.end('failed'),
    close: () => stream.end('closed'),
  }
}
