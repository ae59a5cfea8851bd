import { nodeGlobals } from '../../core/base/platform.ts'
import { moveChunks } from './chunks.ts'
import type { Bytes, Streaming } from './traffic.ts'
import { checkBodySize, MAX_BODY_BYTES } from './unrecordable.ts'

type Decode = (bytes: Uint8Array, options: object) => Uint8Array

/** A fraction of a second's work. */
const MOST_DECODED_BYTES = 2 ** 27

/**
 * Undoes a `Content-Encoding` without waiting, so that an entry is written before its client has
 * decoded the same bytes. The start of a body gives the start of its content. Gives undefined if
 * the coding is unknown or the bytes are damaged.
 */
export function decodeAtOnce(body: Bytes, contentEncoding: string = ''): Bytes | undefined {
  const codings = contentEncoding.toLowerCase().match(/[\w-]+/g) ?? []
  if (body.length === 0) return body
  try {
    return codings.reduceRight(decode, body)
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE') checkBodySize(Infinity)
    return undefined
  }
}

/** Finding where a chunk ends takes decoding the body up to there, so a long stream has some merged. */
export function decodedChunks(streaming: Streaming, body: Bytes, coding: string): Streaming {
  const decodedSize = (end: number): number =>
    decodeAtOnce(body.subarray(0, end), coding)?.length ?? 0
  const { length } = streaming.chunks
  const stride = Math.ceil((length * decodedSize(body.length)) / MOST_DECODED_BYTES) || 1
  let left = length
  return moveChunks(streaming, (end) => (--left % stride === 0 ? decodedSize(end) : 0))
}

function decode(bytes: Bytes, coding: string): Bytes {
  const zlib = nodeGlobals()!.process.getBuiltinModule('node:zlib')
  const { Z_SYNC_FLUSH, BROTLI_OPERATION_FLUSH } = zlib.constants
  const run = (decoder: Decode, finishFlush?: number): Bytes =>
    new Uint8Array(decoder(bytes, { finishFlush, maxOutputLength: MAX_BODY_BYTES }))
  switch (coding) {
    case 'identity':
      return bytes
    case 'gzip':
    case 'x-gzip':
      return run(zlib.gunzipSync, Z_SYNC_FLUSH)
    case 'deflate':
      // Some servers leave out the zlib header, whose first byte ends in 8.
      return run((bytes[0]! & 0x0f) === 8 ? zlib.inflateSync : zlib.inflateRawSync, Z_SYNC_FLUSH)
    case 'br':
      return run(zlib.brotliDecompressSync, BROTLI_OPERATION_FLUSH)
    case 'zstd':
      // Node 20 has none, and then this throws as for any unknown coding.
      return run((zlib as unknown as { zstdDecompressSync: Decode }).zstdDecompressSync)
    default:
      throw new Error(`The coding ${coding} is unknown.`)
  }
}
