import { BODY_CONVERTER } from '../base/symbols.ts'
import type { ResponseSource } from './response-source.ts'

/** The global object, where the Node entry puts what converts a DOM emulator's bodies. */
export type BodyConverterHolder = { [BODY_CONVERTER]?: (body: BodyInit) => BodyInit }

/** Prepares a body for this runtime's `Request` and `Response`. */
export function toBodyInit(body: BodyInit | null): BodyInit | null {
  if (body === null || typeof body === 'string') return body
  return (globalThis as BodyConverterHolder)[BODY_CONVERTER]?.(body) ?? body
}

/** The body as one value, where it is one. Bytes are copied, as `Response` copies them. */
export function wholeBodyOf(body: BodyInit | null): ResponseSource['body'] {
  if (body === null || typeof body === 'string') return body
  if (ArrayBuffer.isView(body)) {
    return new Uint8Array(body.buffer, body.byteOffset, body.byteLength).slice()
  }
  return tagOf(body) === 'ArrayBuffer' ? new Uint8Array(body as ArrayBuffer).slice() : undefined
}

/** A built-in's class name, whichever realm it comes from. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1)
}

/** The length in UTF-8. React Native has no `TextEncoder` to ask. */
export function byteLengthOf(text: string): number {
  let length = text.length
  if (!/[^ -~]/.test(text)) return length
  for (const character of text) {
    const code = character.codePointAt(0)!
    if (code > 0x7f) length += code > 0x7ff ? 2 : 1
  }
  return length
}

export function isStream(body: unknown): body is ReadableStream<Uint8Array> {
  return typeof body === 'object' && body !== null && 'getReader' in body
}

/** Reads a stream to its end. It cancels the stream and throws once there is more than `limit`. */
export async function readBytes(
  stream: ReadableStream<Uint8Array>,
  limit: number = Infinity,
): Promise<Uint8Array<ArrayBuffer>> {
  const reader = stream.getReader()
  const chunks: Uint8Array[] = []
  let length = 0
  for (let step = await reader.read(); !step.done; step = await reader.read()) {
    chunks.push(step.value)
    length += step.value.length
    if (length <= limit) continue
    reader.cancel().catch(() => {})
    throw new RangeError('Too large to keep.')
  }
  const bytes = new Uint8Array(length)
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0)
  return bytes
}
