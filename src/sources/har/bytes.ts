import { web } from '../../core/base/platform.ts'
import type { Bytes } from './traffic.ts'

/** Arguments are passed on the stack, so a large body goes in slices. */
const SLICE_LENGTH = 0x2000

export function bytesOf(text: string): Bytes {
  return new web.TextEncoder().encode(text)
}

/** Gives undefined unless the bytes are text from which `bytesOf` makes the same bytes again. */
export function textOf(bytes: Bytes): string | undefined {
  if (bytes.includes(0)) return undefined
  try {
    return new web.TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes)
  } catch {
    return undefined
  }
}

/** Edits text in UTF-16, and keeps it so. Gives undefined unless it starts with a byte-order mark. */
export function editUtf16(bytes: Bytes, edit: (text: string) => string): Bytes | undefined {
  const isLittleEndian = bytes[0] === 0xff && bytes[1] === 0xfe
  const isBigEndian = bytes[0] === 0xfe && bytes[1] === 0xff
  if ((!isLittleEndian && !isBigEndian) || bytes.length % 2 !== 0) return undefined
  const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let text = ''
  for (let at = 2; at < bytes.length; at += 2) {
    text += String.fromCharCode(source.getUint16(at, isLittleEndian))
  }
  const edited = `\ufeff${edit(text)}`
  const result = new DataView(new ArrayBuffer(edited.length * 2))
  for (let at = 0; at < edited.length; at++) {
    result.setUint16(at * 2, edited.charCodeAt(at), isLittleEndian)
  }
  return new Uint8Array(result.buffer)
}

/** One character for each byte, so that bytes can be searched and cut as a string is. */
export function toByteString(bytes: Bytes): string {
  let result = ''
  for (let at = 0; at < bytes.length; at += SLICE_LENGTH) {
    result += String.fromCharCode(...bytes.subarray(at, at + SLICE_LENGTH))
  }
  return result
}

export function fromByteString(text: string): Bytes {
  const bytes = new Uint8Array(text.length)
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at)
  return bytes
}

export function toBase64(bytes: Bytes): string {
  return btoa(toByteString(bytes))
}

/** Takes the URL-safe alphabet too. Throws on anything else. */
export function fromBase64(text: string): Bytes {
  return fromByteString(atob(text.replaceAll('-', '+').replaceAll('_', '/')))
}

export function joinBytes(chunks: readonly Uint8Array[]): Bytes {
  const joined = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0))
  let at = 0
  for (const chunk of chunks) {
    joined.set(chunk, at)
    at += chunk.length
  }
  return joined
}
