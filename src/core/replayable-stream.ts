import { StandinError } from './errors.ts'
import { web } from './platform.ts'

const RETAINED_MEGABYTES = 16

/**
 * Lets a stream be read more than once. Unlike `tee()`, it reads only on demand, keeps a bounded
 * amount, and a reader that never reads holds up neither the others nor a cancellation.
 */
export class ReplayableStream {
  readonly #source: ReadableStreamDefaultReader<Uint8Array>
  readonly #chunks = new Map<number, Uint8Array>()
  #oldest = 0
  #retainedBytes = 0
  #ended = false
  #reading: Promise<void> | undefined
  /** Chunks from here on are kept whatever their size: the main reader still needs them. */
  #main = { position: 0 }

  constructor(source: ReadableStream<Uint8Array>) {
    this.#source = source.getReader()
  }

  /** Reads from the start, and becomes the main reader. */
  open(onCancel?: (reason: unknown) => Promise<void>): ReadableStream<Uint8Array> {
    this.#main = { position: 0 }
    return this.#streamFrom(this.#main, onCancel)
  }

  /** Reads from the start, and fails if it falls too far behind the main reader. */
  watch(): ReadableStream<Uint8Array> {
    return this.#streamFrom({ position: 0 })
  }

  cancel(reason?: unknown): Promise<void> {
    return this.#source.cancel(reason)
  }

  #streamFrom(
    cursor: { position: number },
    cancel?: (reason: unknown) => Promise<void>,
  ): ReadableStream<Uint8Array> {
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      if (cursor.position === this.#oldest + this.#chunks.size && !this.#ended) {
        await (this.#reading ??= this.#readChunk())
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
    return new web.ReadableStream({ pull, cancel }, { highWaterMark: 0 })
  }

  async #readChunk(): Promise<void> {
    const { done, value } = await this.#source.read()
    this.#reading = undefined
    this.#ended = done
    if (done) return
    this.#chunks.set(this.#oldest + this.#chunks.size, value)
    this.#retainedBytes += value.length
  }

  #dropOldChunks(): void {
    if (this.#oldest === 0 && this.#retainedBytes <= RETAINED_MEGABYTES * 2 ** 20) return
    // With the start gone no replay is possible, so nothing that was read is worth keeping.
    while (this.#oldest < this.#main.position) this.#chunks.delete(this.#oldest++)
  }
}
