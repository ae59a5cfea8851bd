import { StandinError } from '../core/base/errors.ts'

/** A file, download or text that the user handed us. */
export interface TextDocument {
  /** For messages: the path as it was written, or the URL without its credentials. */
  readonly name: string
  /** Without a byte-order mark, and with `\n` for every line end. */
  readonly text: string
}

/** `where` is a name, with a line or a pointer if there is one. `problem` ends with the fix. */
export function invalidDocument(where: string, problem: string, cause?: unknown): StandinError {
  const options = cause === undefined ? undefined : { cause }
  return new StandinError('ERR_STANDIN_INVALID_DOCUMENT', `${where}: ${problem}`, options)
}

export function unreadableDocument(name: string, problem: string, cause?: unknown): StandinError {
  const options = cause === undefined ? undefined : { cause }
  return new StandinError('ERR_STANDIN_UNREADABLE_DOCUMENT', `${name}: ${problem}`, options)
}

/** Such as `api.json:12:5`, which editors and terminals link to. */
export function placeIn({ name, text }: TextDocument, offset: number): string {
  const lines = text.slice(0, offset).split('\n')
  return `${name}:${lines.length}:${lines.at(-1)!.length + 1}`
}
