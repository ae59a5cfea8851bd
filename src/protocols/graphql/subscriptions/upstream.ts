import type { ServerHandle } from '../../../core/exchange/connection-handles.ts'
import { parseFrame, sendFrame, type ResultFrame, type SubscribeFrame } from './frames.ts'

export interface UpstreamListener {
  onAcknowledged(): void
  onFrame(frame: ResultFrame): void
}

/**
 * The session with the real server, opened for the first subscription that is passed through.
 * Nothing of it reaches the client by default, since mocked subscriptions share that socket.
 */
export class Upstream {
  /** What the client sent with `connection_init`. */
  connectionParams: unknown
  readonly #server: ServerHandle
  readonly #forwarded = new Map<string, UpstreamListener & { frame: SubscribeFrame }>()
  #state: 'unused' | 'closed' | 'opening' | 'acknowledged' = 'unused'

  constructor(server: ServerHandle) {
    this.#server = server
  }

  subscribe(frame: SubscribeFrame, listener: UpstreamListener): void {
    this.#forwarded.set(frame.id, { ...listener, frame })
    if (this.#state === 'unused' || this.#state === 'closed') this.#connect()
    if (this.#state !== 'acknowledged') return
    sendFrame(this.#server, frame)
    // Later, because the caller has yet to add its listeners.
    void Promise.resolve().then(listener.onAcknowledged)
  }

  unsubscribe(id: string): void {
    if (!this.#forwarded.delete(id) || this.#state !== 'acknowledged') return
    sendFrame(this.#server, { id, type: 'complete' })
  }

  #connect(): void {
    if (this.#state === 'unused') this.#listen()
    this.#state = 'opening'
    this.#server.connect()
  }

  #listen(): void {
    const server = this.#server
    server.addEventListener('open', () => {
      sendFrame(server, { type: 'connection_init', payload: this.connectionParams })
    })
    server.addEventListener('message', (event) => {
      event.preventDefault()
      this.#receive(event.data)
    })
    server.addEventListener('error', (event) => event.preventDefault())
    server.addEventListener('close', (event) => {
      event.preventDefault()
      this.#state = 'closed'
      const { code, reason } = event
      const message = `The connection to the real server closed: ${code} ${reason}`.trim()
      for (const id of Array.from(this.#forwarded.keys())) {
        this.#deliver({ id, type: 'error', payload: [{ message, extensions: { code, reason } }] })
      }
    })
  }

  #receive(data: unknown): void {
    const frame = parseFrame(data)
    switch (frame?.type) {
      case 'connection_ack':
        this.#state = 'acknowledged'
        for (const waiting of Array.from(this.#forwarded.values())) {
          sendFrame(this.#server, waiting.frame)
          waiting.onAcknowledged()
        }
        return
      case 'ping':
        return sendFrame(this.#server, { type: 'pong' })
      case 'next':
      case 'error':
      case 'complete':
        return this.#deliver(frame)
    }
  }

  #deliver(frame: ResultFrame): void {
    const listener = this.#forwarded.get(frame.id)
    if (frame.type !== 'next') this.#forwarded.delete(frame.id)
    listener?.onFrame(frame)
  }
}
