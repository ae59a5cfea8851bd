import { StandinError } from '../base/errors.ts'
import { web } from '../base/platform.ts'

const RETAINED_MEGABYTES = 16
export const RETAINED_BYTES: number = RETAINED_MEGABYTES * 2 ** 20

interface ReaderHooks {
  onRead?: (() => void) | undefined
  cancel?(reason: unknown): Promise<void>
}

/**
 * Lets a stream be read more than once. Unlike `tee()`, it reads only on demand, keeps a bounded
 * amount, and a reader that never reads holds up neither the others nor a cancellation.
 */
export class ReplayableStream {
  /** How much has been taken from the source. */
  bytesRead = 0
  readonly #source: ReadableStreamDefaultReader<Uint8Array>
  readonly #chunks = new Map<number, Uint8Array>()
  #oldest = 0
  #ended = false
  #isBroken = false
  #reading: Promise<void> | undefined
  /**
   * The main reader's position. Later chunks are kept whatever their size, because that reader
   * still needs them.
   */
  #main = { position: 0 }

  readonly #onChange: (() => void) | undefined
  #abort: { reason: unknown } | undefined

  /** `onChange` is called when `bytesRead` or `hasEnded` may have changed. */
  constructor(source: ReadableStream<Uint8Array>, onChange?: () => void) {
    this.#source = source.getReader()
    this.#onChange = onChange
  }

  get hasEnded(): boolean {
    return this.#ended
  }

  /** Whether it has neither ended, nor failed, nor been cancelled. */
  get isOpen(): boolean {
    return !this.#ended && !this.#isBroken
  }

  /** Reads from the start, and becomes the main reader. */
  open(hooks?: ReaderHooks): ReadableStream<Uint8Array> {
    this.#main = { position: 0 }
    return this.#streamFrom(this.#main, hooks)
  }

  /** As `open`, for a reader whose cancellation is to reach the source. */
  handOver(): ReadableStream<Uint8Array> {
    return this.open({ cancel: (reason) => this.#cancel(reason) })
  }

  /** Reads from the start, and fails if it falls too far behind the main reader. */
  watch(): ReadableStream<Uint8Array> {
    return this.#streamFrom({ position: 0 })
  }

  /** Takes some chunks before anyone asks for them. */
  async readAhead(chunks: number): Promise<void> {
    try {
      while (this.#oldest + this.#chunks.size < chunks && !this.#ended) await this.#next()
    } catch {
      // Each reader gets the error from its own read.
    }
  }

  /** Cancels the source, and fails each reader where it would have had to wait for more. */
  abort(reason: unknown): void {
    if (this.#ended) return
    this.#abort = { reason }
    this.#cancel(reason).catch(() => {})
  }

  #cancel(reason: unknown): Promise<void> {
    this.#isBroken = true
    return this.#source.cancel(reason)
  }

  #streamFrom(cursor: { position: number }, hooks?: ReaderHooks): ReadableStream<Uint8Array> {
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      hooks?.onRead?.()
      if (cursor.position === this.#oldest + this.#chunks.size && !this.#ended) {
        await this.#next()
      }
      if (cursor.position < this.#oldest) {
        throw new StandinError(
          'ERR_STANDIN_BODY_USED',
          `A streamed body of over ${RETAINED_MEGABYTES} MB can be read only once. Read it in one place.`,
        )
      }
      const chunk = this.#chunks.get(cursor.position)
      if (chunk === undefined) return controller.close()
      cursor.position++
      controller.enqueue(chunk)
      this.#dropOldChunks()
    }
    return new web.ReadableStream({ pull, cancel: hooks?.cancel }, { highWaterMark: 0 })
  }

  #next(): Promise<void> {
    return (this.#reading ??= this.#readChunk())
  }

  async #readChunk(): Promise<void> {
    let step: ReadableStreamReadResult<Uint8Array>
    try {
      step = await this.#source.read()
    } catch (error) {
      this.#isBroken = true
      throw error
    }
    const { done, value } = step
    if (this.#abort) throw this.#abort.reason
    this.#reading = undefined
    this.#ended = done
    if (!done) {
      this.#chunks.set(this.#oldest + this.#chunks.size, value)
      this.bytesRead += value?.length ?? 0
    }
    this.#onChange?.()
  }

  #dropOldChunks(): void {
    if (this.#oldest === 0 && this.bytesRead <= RETAINED_BYTES) return
    // With the start gone no replay is possible, so nothing that was read is worth keeping.
    while (this.#oldest < this.#main.position) this.#chunks.delete(this.#oldest++)
  }
}
