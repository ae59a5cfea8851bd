// A stream across the bridge. The sender runs a window ahead of the reader, so a small body needs
// no round trip, a slow reader slows the source, and neither holds up the connection's messages.
import { messageOf } from '../../core/base/errors.ts'
import { web } from '../../core/base/platform.ts'

export type FlowSignal =
  | { step: 'chunk' | 'end' | 'cancel' }
  | { step: 'error'; reason: string }
  | { step: 'read'; cost: number }

type Send = (signal: FlowSignal, payload?: Uint8Array) => void

const MAX_CHUNK_BYTES = 64 * 2 ** 10

/** Each chunk counts for something, so that endless tiny ones fill the window too. */
const costOf = (chunk: Uint8Array): number => Math.max(chunk.length, 1024)

export class Outflow {
  /** Says whether the whole stream was sent. It never rejects. */
  readonly done: Promise<boolean>
  readonly #reader: ReadableStreamDefaultReader<Uint8Array>
  #credit: number
  #isCancelled = false
  #wake: (() => void) | undefined

  constructor(source: ReadableStream<Uint8Array>, window: number, send: Send) {
    this.#reader = source.getReader()
    this.#credit = window
    this.done = this.#pump(send).catch((error: unknown) => {
      this.cancel()
      send({ step: 'error', reason: messageOf(error) })
      return false
    })
  }

  grant(cost: number): void {
    this.#credit += cost
    this.#wake?.()
  }

  cancel(): void {
    this.#isCancelled = true
    this.#reader.cancel(new Error('The client closed the connection.')).catch(() => {})
    this.#wake?.()
  }

  async #pump(send: Send): Promise<boolean> {
    for (let step = await this.#reader.read(); !step.done; step = await this.#reader.read()) {
      if (!ArrayBuffer.isView(step.value)) throw new TypeError('A body can hold only bytes.')
      for (let at = 0; at < step.value.length && !this.#isCancelled; at += MAX_CHUNK_BYTES) {
        const chunk = step.value.subarray(at, at + MAX_CHUNK_BYTES)
        send({ step: 'chunk' }, chunk)
        this.#credit -= costOf(chunk)
        while (this.#credit <= 0 && !this.#isCancelled) {
          await new Promise<void>((resolve) => (this.#wake = resolve))
        }
      }
    }
    if (!this.#isCancelled) send({ step: 'end' })
    return !this.#isCancelled
  }
}

export class Inflow {
  readonly stream: ReadableStream<Uint8Array>
  /** Resolves once nothing more will arrive, whether or not it has all been read. */
  readonly done: Promise<void>
  readonly #chunks: Uint8Array[] = []
  #ending: { error?: Error | undefined } | undefined
  #markDone!: () => void
  #wake: (() => void) | undefined

  constructor(send: Send) {
    this.done = new Promise((resolve) => (this.#markDone = resolve))
    this.stream = new web.ReadableStream<Uint8Array>(
      {
        pull: async (controller) => {
          if (this.#chunks.length === 0 && !this.#ending) {
            await new Promise<void>((resolve) => (this.#wake = resolve))
          }
          const chunk = this.#chunks.shift()
          if (chunk && !this.#ending) send({ step: 'read', cost: costOf(chunk) })
          if (chunk) controller.enqueue(chunk)
          else if (this.#ending?.error) controller.error(this.#ending.error)
          else controller.close()
        },
        cancel: () => {
          if (!this.#ending) send({ step: 'cancel' })
          this.end(new Error('The stream was cancelled.'))
        },
      },
      // An error discards what a stream has queued, so the chunks wait here instead.
      { highWaterMark: 0 },
    )
  }

  get isOpen(): boolean {
    return !this.#ending
  }

  get isComplete(): boolean {
    return !this.isOpen && !this.#ending?.error
  }

  add(chunk: Uint8Array): void {
    if (this.#ending) return
    this.#chunks.push(chunk)
    this.#wake?.()
  }

  end(error?: Error): void {
    this.#ending ??= { error }
    this.#markDone()
    this.#wake?.()
  }
}
