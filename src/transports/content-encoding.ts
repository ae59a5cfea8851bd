import { forgivingDecoder } from './forgiving-decoder.ts'

/** Gives the stream that undoes a content coding, or undefined for one that it does not know. */
export type DecoderFactory = (
  coding: string,
) => ReadableWritablePair<Uint8Array, Uint8Array> | undefined

const standardDecoder: DecoderFactory = (coding) => {
  const format = { 'x-gzip': 'gzip', br: 'brotli' }[coding] ?? coding
  try {
    return forgivingDecoder(format)
  } catch {
    return undefined
  }
}

/** The body as `fetch` and XHR deliver it. With an unknown coding it stays as it is. */
export function decodeBody(
  body: ReadableStream<Uint8Array>,
  contentEncoding: string | null,
  createDecoder: DecoderFactory = standardDecoder,
): ReadableStream<Uint8Array> {
  if (!contentEncoding) return body
  const codings = contentEncoding.toLowerCase().split(',').reverse()
  const decoders = codings.map((coding) => createDecoder(coding.trim()))
  if (decoders.includes(undefined)) return body
  return decoders.reduce((stream, decoder) => stream.pipeThrough(decoder!), body)
}
