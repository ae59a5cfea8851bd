import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { relative, sep } from 'node:path'
import { messageOf } from '../../core/base/errors.ts'
import { unicodeEncodingOf, type UnicodeEncoding } from '../../documents/decode.ts'
import { CliError } from '../command.ts'

type Encoding = UnicodeEncoding | 'latin1'

export interface Edit {
  readonly start: number
  readonly end: number
  readonly text: string
}

const BYTE_ORDER_MARK = '\uFEFF'

/** A file that is edited in memory, and goes back to bytes in the encoding that it came in. */
export class TextFile {
  readonly path: string
  /** Undefined for a file that does not exist yet. */
  readonly originalBytes: Buffer | undefined
  /** Without a byte-order mark. */
  readonly original: string
  text: string
  readonly #encoding: Encoding
  readonly #mark: string

  constructor(path: string) {
    this.path = path
    this.originalBytes = readIfPresent(path)
    const bytes = this.originalBytes ?? Buffer.alloc(0)
    this.#encoding = encodingOf(bytes)
    const text =
      this.#encoding === 'utf-16be'
        ? Buffer.from(bytes).swap16().toString('utf16le')
        : bytes.toString(this.#encoding)
    this.#mark = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : ''
    this.text = this.original = text.slice(this.#mark.length)
  }

  get isChanged(): boolean {
    return this.text !== this.original
  }

  get lineEnd(): string {
    return /\r\n|\r|\n/.exec(this.original)?.[0] ?? '\n'
  }

  /** The edits' positions are all in the text as it is now. */
  apply(...edits: Edit[]): void {
    for (const { start, end, text } of edits.toSorted((a, b) => b.start - a.start)) {
      this.text = this.text.slice(0, start) + text + this.text.slice(end)
    }
  }

  /** With forward slashes on every platform. */
  pathFrom(folder: string): string {
    return relative(folder, this.path).replaceAll(sep, '/')
  }

  lineAt(offset: number): number {
    return linesOf(this.text.slice(0, offset)).length
  }

  toBytes(): Buffer {
    const text = this.#mark + this.text
    return this.#encoding === 'utf-16be'
      ? Buffer.from(text, 'utf16le').swap16()
      : Buffer.from(text, this.#encoding)
  }
}

export function linesOf(text: string): string[] {
  return text.split(/\r\n|\r|\n/)
}

function encodingOf(bytes: Buffer): Encoding {
  const encoding = unicodeEncodingOf(bytes)
  if (encoding !== 'utf-8' && bytes.length % 2 === 0) return encoding
  // Latin-1 gives every byte back as it was, so the real code page need not be known.
  return isUtf8(bytes) ? 'utf-8' : 'latin1'
}

function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined
    throw new CliError(`${path} cannot be read: ${messageOf(error)}. Fix it, and run this again.`)
  }
}
