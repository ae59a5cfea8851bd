import type { Frame } from '@playwright/test'
import { builtin } from '../node/builtins.ts'

interface Feed {
  readonly frame: Frame | undefined
  readonly reader: ReadableStreamDefaultReader<unknown>
}

/** Streams that pages read an item at a time, because a route can only deliver a whole body. */
export class Feeds {
  readonly #feeds = new Map<number, Feed>()
  #count = 0

  add(frame: Frame | undefined, stream: ReadableStream<unknown>): number {
    this.#feeds.set(++this.#count, { frame, reader: stream.getReader() })
    return this.#count
  }

  async read(id: number): Promise<unknown> {
    const feed = this.#feeds.get(id)
    if (!feed) throw new Error('The response was cut off.')
    const { done, value } = await feed.reader.read()
    if (done) this.#feeds.delete(id)
    if (!ArrayBuffer.isView(value)) return done ? null : value
    return builtin('buffer')
      .Buffer.from(value as Uint8Array)
      .toString('base64')
  }

  cancel(id: number): void {
    this.#feeds
      .get(id)
      ?.reader.cancel(new Error('The page stopped reading.'))
      .catch(() => {})
    this.#feeds.delete(id)
  }

  cancelWhere(isGone: (frame: Frame | undefined) => boolean): void {
    for (const [id, { frame }] of this.#feeds) if (isGone(frame)) this.cancel(id)
  }
}
