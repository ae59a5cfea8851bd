import { web } from '../../core/base/platform.ts'

export type Part = string | Blob

export function nodeBuffer(): typeof import('node:buffer') {
  return process.getBuiltinModule('node:buffer')
}

/**
 * A `Blob` that Node's `Request` and `Response` accept, over parts that may be jsdom's.
 * Current jsdom gives a blob's bytes only asynchronously, so they are read when Node asks for the
 * stream. That, the size and the type are all that Node takes from a body.
 */
export function toNodeBlob(parts: readonly Part[], type: string): Blob {
  const { Blob: NodeBlob, Buffer } = nodeBuffer()
  const sizeOf = (part: Part): number =>
    typeof part === 'string' ? Buffer.byteLength(part) : part.size
  const stream = (): ReadableStream<Uint8Array> =>
    new web.ReadableStream({
      async start(controller): Promise<void> {
        for (const part of parts.filter(sizeOf)) {
          const bytes = typeof part === 'string' ? Buffer.from(part) : await bytesOf(part)
          // A copy, because a reader may keep or change its chunk.
          controller.enqueue(new web.Uint8Array(bytes))
        }
        controller.close()
      },
    })
  return Object.defineProperties(new NodeBlob([]) as Blob, {
    size: { value: parts.reduce((size, part) => size + sizeOf(part), 0) },
    type: { value: type },
    stream: { value: stream },
  })
}

/** Older jsdom has no `arrayBuffer()`, and its `FileReader` waits on a timer. */
async function bytesOf(blob: Blob): Promise<Uint8Array> {
  const key = Object.getOwnPropertySymbols(blob).find(({ description }) => description === 'impl')
  const inner: { _buffer?: Uint8Array; _bytes?: Uint8Array } = key ? Reflect.get(blob, key) : {}
  return inner._buffer ?? inner._bytes ?? new Uint8Array(await blob.arrayBuffer())
}
