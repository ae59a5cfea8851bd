import { messageOf } from '../../../core/base/errors.ts'
import { warn } from '../../../core/base/log.ts'
import type { ClientHandle } from '../../../core/exchange/connection-handles.ts'
import { Cleanups } from '../../../core/handlers/cleanups.ts'
import { labelOf, type Operation } from '../operation.ts'
import { sendFrame, type ResultFrame, type SubscribeFrame } from './frames.ts'
import type { Upstream } from './upstream.ts'

/** What the channels of one connection share. */
export interface Wire {
  readonly client: ClientHandle
  readonly upstream: Upstream
  handshake(): Request
  reportException(message: string, error: unknown): void
}

/** One operation on a connection, from the client's `subscribe` until either side ends it. */
export class Channel {
  readonly wire: Wire
  readonly frame: SubscribeFrame
  readonly operation: Operation
  readonly cleanups: Cleanups = new Cleanups()
  #isOpen = true
  /** A client may leave at any moment, so only sending after one's own ending is a mistake. */
  #warnsOfSending = false

  constructor(wire: Wire, frame: SubscribeFrame, operation: Operation) {
    this.wire = wire
    this.frame = frame
    this.operation = operation
  }

  get isOpen(): boolean {
    return this.#isOpen
  }

  send(frame: ResultFrame): void {
    if (this.#isOpen) {
      sendFrame(this.wire.client, frame)
      if (frame.type === 'next') return
      this.#warnsOfSending = true
      this.end()
    } else if (this.#warnsOfSending && frame.type === 'next') {
      this.#warnsOfSending = false
      warn(
        `A result for ${labelOf(this.operation)} was dropped: it has ended. Stop timers in finalize().`,
      )
    }
  }

  fail(message: string): void {
    this.send({ id: this.frame.id, type: 'error', payload: [{ message }] })
  }

  /** Ends it as a server whose code threw would. */
  crash(error: unknown): void {
    const message = `A handler threw on ${labelOf(this.operation)}, so the client got an error.`
    this.wire.reportException(message, error)
    this.fail(messageOf(error))
  }

  /** Ends it without a word to the client. */
  end(): void {
    if (!this.#isOpen) return
    this.#isOpen = false
    this.wire.upstream.unsubscribe(this.frame.id)
    void this.cleanups.run()
  }
}
