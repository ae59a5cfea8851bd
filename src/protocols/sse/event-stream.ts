import { web } from '../../core/base/platform.ts'
import { deliberateCut } from '../../core/exchange/fault.ts'
import { Cleanups } from '../../core/handlers/cleanups.ts'

type State = 'open' | 'closed' | 'failed' | 'abandoned'

/** The body of one event stream. All that was written reaches the client, even before a failure. */
export class EventStream {
  readonly body: ReadableStream<Uint8Array>
  /** Run when the stream ends, whichever side ends it. */
  readonly cleanups: Cleanups = new Cleanups()
  /** Resolves when there is something to tell the client. */
  readonly started: Promise<void>
  #start!: () => void
  #state: State = 'open'
  #unsent = ''
  #wakeReader: (() => void) | undefined

  constructor() {
    this.started = new Promise((resolve) => (this.#start = resolve))
    const encoder = new web.TextEncoder()
    this.body = new web.ReadableStream<Uint8Array>(
      {
        pull: async (controller) => {
          if (!this.#unsent && this.#state === 'open') {
            await new Promise<void>((resolve) => (this.#wakeReader = resolve))
          }
          if (this.#state === 'abandoned') return
          const text = this.#unsent
          this.#unsent = ''
          if (text) controller.enqueue(encoder.encode(text))
          else if (this.#state === 'closed') controller.close()
          else controller.error(deliberateCut('The event stream was cut off.'))
        },
        cancel: () => this.abandon(),
      },
      // An error discards a stream's queue, so nothing is put in it ahead of a read.
      { highWaterMark: 0 },
    )
  }

  get state(): State {
    return this.#state
  }

  get isEmpty(): boolean {
    return this.#unsent === ''
  }

  write(text: string): void {
    if (this.#state !== 'open') return
    this.#unsent += text
    this.#notify()
  }

  end(state: 'closed' | 'failed'): void {
    if (this.#state !== 'open') return
    this.#state = state
    this.#notify()
    void this.cleanups.run()
  }

  /** Nobody will read any more. */
  abandon(): void {
    this.#state = 'abandoned'
    this.#unsent = ''
    this.#notify()
    void this.cleanups.run()
  }

  #notify(): void {
    this.#start()
    this.#wakeReader?.()
  }
}
