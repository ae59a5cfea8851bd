import { createParser } from 'eventsource-parser'
import { web } from '../../core/base/platform.ts'
import { bypass } from '../../core/http/bypass.ts'
import { createEvent } from '../standard-event.ts'
import type { ServerSentEventClient } from './client.ts'

type Listener<Type extends Event> = ((event: Type) => unknown) | null

// A runtime without `EventTarget` must still be able to import this module.
const BaseTarget: typeof EventTarget = globalThis.EventTarget ?? Object

/**
 * An `EventSource` on the real server, whose events go on to the client unless they are prevented.
 * The built-in one would not do: it cannot send headers, nor tell of events that nobody has named.
 * It does not reconnect, because the client does.
 */
export class RealSource extends BaseTarget {
  readonly CONNECTING = 0
  readonly OPEN = 1
  readonly CLOSED = 2
  readonly url: string
  readonly withCredentials: boolean
  readyState: number = this.CONNECTING
  onopen: Listener<Event> = null
  onmessage: Listener<MessageEvent> = null
  onerror: Listener<Event> = null
  readonly #client: ServerSentEventClient
  readonly #aborter: AbortController = new web.AbortController()

  constructor(request: Request, client: ServerSentEventClient) {
    super()
    this.url = request.url
    this.withCredentials = request.credentials === 'include'
    this.#client = client
    this.addEventListener('open', (event) => this.onopen?.(event))
    this.addEventListener('message', (event) => this.onmessage?.(event as MessageEvent))
    this.addEventListener('error', (event) => this.onerror?.(event))
    this.#read(request).then(
      () => this.#end(client.close),
      () => this.#end(client.error),
    )
  }

  close(): void {
    this.readyState = this.CLOSED
    this.#aborter.abort()
  }

  async #read(request: Request): Promise<void> {
    const outgoing = bypass(request, { signal: this.#aborter.signal })
    // An EventSource may send these to another origin without a preflight. A fetch may not.
    for (const name of ['cache-control', 'pragma']) outgoing.headers.delete(name)
    const { status, headers, body } = await web.fetch(outgoing)
    if (
      status !== 200 ||
      !body ||
      !/^text\/event-stream/i.test(headers.get('content-type') ?? '')
    ) {
      throw new TypeError('The response is not an event stream.')
    }
    this.readyState = this.OPEN
    this.dispatchEvent(new Event('open'))

    let lastEventId = request.headers.get('last-event-id') ?? ''
    const parser = createParser({
      onRetry: (retry) => this.#client.send({ retry }),
      onEvent: ({ id, event, data }) => {
        lastEventId = id ?? lastEventId
        this.#relay(event || 'message', data, lastEventId)
      },
    })
    const decoder = new web.TextDecoder()
    const reader = body.getReader()
    for (let chunk; !(chunk = await reader.read()).done;) {
      parser.feed(decoder.decode(chunk.value, { stream: true }))
    }
  }

  #relay(type: string, data: string, lastEventId: string): void {
    if (this.readyState === this.CLOSED) return
    const { origin } = new URL(this.url)
    const event = createEvent(globalThis.MessageEvent, type, true, { data, lastEventId, origin })
    if (this.dispatchEvent(event)) this.#client.dispatchEvent(event)
  }

  #end(endClient: () => void): void {
    if (this.readyState === this.CLOSED) return
    this.close()
    if (this.dispatchEvent(new Event('error', { cancelable: true }))) endClient()
  }
}
