// A path may hold an id, an address or a token, so it is never stored as it was sent. What is
// stored is just enough to find its operation later, in a document that the test never saw.
import { createHash } from 'node:crypto'

/** A segment, or a part of one such as `7` and `archive` in `7:archive`. */
const PIECE = /[^/:.]+/g
const WORD = /^(?!.*\d{3})[\w$@()-]{1,48}$/

/** Stands for a value. */
export const ANY_VALUE = '*'

/**
 * Keeps the pieces that the handler's own label has. Any other piece that could be a word of an API
 * becomes a fingerprint, and the rest become `*`.
 */
export function maskPath(path: string, handlerLabel: string): string {
  const declared = new Set(handlerLabel.replaceAll('\\', '').match(PIECE))
  return path.replace(PIECE, (piece) => {
    if (declared.has(piece)) return piece
    return WORD.test(piece) ? fingerprintOf(piece) : ANY_VALUE
  })
}

/** Gives a function that puts back the words which these paths have. Any other becomes `*`. */
export function unmaskerFor(paths: readonly string[]): (masked: string) => string {
  const pieces = new Set(paths.flatMap((path) => path.match(PIECE) ?? []))
  const words = new Map([...pieces].map((piece) => [fingerprintOf(piece), piece]))
  return (masked) => masked.replace(/#\w{6}/g, (print) => words.get(print) ?? ANY_VALUE)
}

/** Long enough to tell an API's words apart, and too short to give a secret back. No path has a `#`. */
function fingerprintOf(piece: string): string {
  return `#${createHash('sha256').update(piece.toLowerCase()).digest('hex').slice(0, 6)}`
}
