import { web } from '../core/base/platform.ts'
import { invalidDocument, placeIn, type TextDocument } from './document-error.ts'

export type UnicodeEncoding = 'utf-8' | 'utf-16le' | 'utf-16be'

/** Without a byte-order mark, UTF-16 shows in the zero half of a first character that is ASCII. */
export function unicodeEncodingOf([first, second]: Uint8Array): UnicodeEncoding {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be'
  return 'utf-8'
}

/** The same text, however an editor or a shell saved it. */
export function decodeDocument(name: string, content: string | Uint8Array): TextDocument {
  return { name, text: tidy(typeof content === 'string' ? content : decodeBytes(name, content)) }
}

function tidy(text: string): string {
  // Tools that each add a mark can leave several.
  return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n')
}

function decodeBytes(name: string, bytes: Uint8Array): string {
  const format = otherFormatOf(bytes)
  if (format) throw invalidDocument(name, format)
  const encoding = unicodeEncodingOf(bytes)
  try {
    return new web.TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    // The bytes do not say which code page they are in, and a guess would change text silently.
    const text = tidy(new web.TextDecoder(encoding).decode(bytes))
    throw invalidDocument(
      placeIn({ name, text }, text.indexOf('\uFFFD')),
      `This is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`,
    )
  }
}

function otherFormatOf(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 4))
  if (head.startsWith('\x1f\x8b') || head === 'PK\x03\x04') {
    return 'This is a compressed archive. Unpack it first.'
  }
  const isUtf32 = head.length === 4 && (head.startsWith('\0\0') || head.endsWith('\0\0'))
  return isUtf32 ? 'This is UTF-32, or no text at all. Save the file as UTF-8.' : undefined
}
