import type { Duplex } from 'node:stream'
import type { DecoderFactory } from '../content-encoding.ts'
import { builtin } from './builtins.ts'

const DECODERS = new Map([
  ['gzip', 'createGunzip'],
  ['x-gzip', 'createGunzip'],
  ['deflate', 'createInflate'],
  ['br', 'createBrotliDecompress'],
  ['zstd', 'createZstdDecompress'],
])

/** Knows Brotli and Zstandard too, which `DecompressionStream` does not in every Node version. */
export const zlibDecoder: DecoderFactory = (coding) => {
  const zlib = builtin('zlib') as unknown as Record<string, (() => Duplex) | undefined>
  const decoder = zlib[DECODERS.get(coding) ?? '']?.()
  return decoder && (builtin('stream').Duplex.toWeb(decoder) as ReturnType<DecoderFactory>)
}
