import type { WireMessage } from '../../steering/wire.ts'

type Extent = Pick<WireMessage, 'body' | 'size'>

/** A body in another process. Each part of it is fetched once, when something first reads it. */
export class RemoteBody {
  readonly #fetchFrom: (offset: number) => Promise<ArrayBuffer>
  readonly #chunks: Uint8Array[] = []
  #loaded = 0
  #extent: Extent = { body: 'arriving', size: 0 }
  #loading: Promise<void> | undefined
  #waiting: Array<() => void> = []

  constructor(fetchFrom: (offset: number) => Promise<ArrayBuffer>) {
    this.#fetchFrom = fetchFrom
  }

  /** Notes how much of the body the mock has by now. */
  update(extent: Extent): void {
    this.#extent = extent
    for (const wake of this.#waiting.splice(0)) wake()
  }

  /** For when the journal has dropped the request, so that no reader waits for more. */
  abandon(): void {
    if (this.#extent.body === 'arriving') this.update({ body: 'missing', size: this.#loaded })
  }

  async load(): Promise<void> {
    if (this.#loaded >= this.#extent.size) return
    await (this.#loading ??= this.#fetchRest().finally(() => (this.#loading = undefined)))
  }

  /** Reading fails where the body was not kept, as it does in the journal. */
  open(): ReadableStream<Uint8Array> {
    let position = 0
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      while (position === this.#chunks.length) {
        if (this.#loaded < this.#extent.size) await this.load()
        else if (this.#extent.body === 'whole') return controller.close()
        else if (this.#extent.body === 'missing') throw new Error('The body was not kept.')
        else await new Promise<void>((wake) => this.#waiting.push(wake))
      }
      controller.enqueue(this.#chunks[position++]!)
    }
    return new ReadableStream({ pull }, { highWaterMark: 0 })
  }

  async #fetchRest(): Promise<void> {
    const chunk = new Uint8Array(await this.#fetchFrom(this.#loaded))
    // The body has grown past what the journal keeps.
    if (chunk.length === 0) return this.update({ body: 'missing', size: this.#loaded })
    this.#chunks.push(chunk)
    this.#loaded += chunk.length
  }
}
