import { web } from '../../core/platform.ts'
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
