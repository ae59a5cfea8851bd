import { web } from '../core/base/platform.ts'

/** How much of a chunk is decoded a byte at a time, in case the compressed data ends within it. */
const TAIL_BYTES = 32
/** How engines word a fault that comes after all of the content. */
const AFTER_THE_CONTENT = /junk|trailing|extra bytes|after the end|incorrect (data|length) check/i

/**
 * `DecompressionStream` is stricter than a browser is with the network. A browser also takes an empty
 * body, deflate with no header, a missing end, a wrong checksum, and a few bytes after the end.
 * It throws if the runtime does not know the format.
 */
export function forgivingDecoder(format: string): ReadableWritablePair<Uint8Array, Uint8Array> {
  const create = (name: string): DecompressionStream =>
    new web.DecompressionStream(name as CompressionFormat)
  let decoder = create(format)
  let writer: WritableStreamDefaultWriter | undefined
  let forwarded: Promise<void> | undefined
  let hasEnded = false

  return new web.TransformStream<Uint8Array, Uint8Array>({
    async transform(chunk, output): Promise<void> {
      if (hasEnded || chunk.length === 0) return
      if (!writer) {
        if (format === 'deflate' && chunk[0]! % 16 !== 8) decoder = create('deflate-raw')
        writer = decoder.writable.getWriter()
        const sink = new web.WritableStream({ write: (decoded) => output.enqueue(decoded) })
        forwarded = decoder.readable.pipeTo(sink).catch(() => {})
      }
      // A failure discards what the same write has decoded, so it is made to fall on a write of its own.
      await writer.write(chunk.subarray(0, -TAIL_BYTES))
      try {
        for (const byte of chunk.subarray(-TAIL_BYTES)) await writer.write(Uint8Array.of(byte))
      } catch (error) {
        hasEnded = AFTER_THE_CONTENT.test(String(error))
        if (!hasEnded) throw error
      }
    },
    async flush(): Promise<void> {
      // The empty write waits until all that was decoded has been read.
      await writer
        ?.write(new Uint8Array())
        .then(() => writer!.close())
        .catch(() => {})
      await forwarded
    },
  })
}
