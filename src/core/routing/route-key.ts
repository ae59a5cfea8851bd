import type { Token } from 'path-to-regexp'
import { encodeAddress } from './address-encoding.ts'

/** What a pattern is relative to: nothing, or the origin, directory or whole of the base URL. */
export type Anchor = 'none' | 'origin' | 'directory' | 'page'

/**
 * Segments that every URL matching a pattern must start with, or end with.
 * `null` stands for any one segment. Reading from the end serves patterns that open with a wildcard.
 */
export interface RouteKey {
  readonly from: 'start' | 'end'
  readonly segments: ReadonlyArray<string | null>
}

// Placeholders in a pattern's outline. Encoded text cannot contain them.
const WITHIN_SEGMENT = '\u{1}'
const ANYTHING = '\u{2}'

const BASE_OUTLINE: Record<Anchor, string> = {
  none: '',
  origin: `${WITHIN_SEGMENT}//${WITHIN_SEGMENT}`,
  directory: ANYTHING,
  page: ANYTHING,
}

/** `https:`, the empty segment between the slashes, and the host. */
const ORIGIN_SEGMENTS = 3

/** The expressions that path-to-regexp gives a parameter that has none of its own. */
const DEFAULT_EXPRESSION = /^(\[\^\\\/#\\\?\]|\(\?:\(\?![^)]*\)\[\^\\\/#\\\?\]\))\+\?$/

export function routeKey(tokens: readonly Token[], anchor: Anchor): RouteKey {
  const segments = (BASE_OUTLINE[anchor] + outlineOf(tokens)).toLowerCase().split('/')
  const start = certainSegments(segments)
  const end = certainSegments(fromEnd(segments))
  return start.length === segments.length || literals(start.slice(ORIGIN_SEGMENTS)) >= literals(end)
    ? { from: 'start', segments: start }
    : { from: 'end', segments: end }
}

/** A URL's segments, spelt as keys are. */
export function segmentsOf(address: string): string[] {
  const text = encodeAddress(address).toLowerCase()
  const segments: string[] = []
  // This loop takes half the time of `split`, and every request needs it.
  let start = 0
  for (let end; (end = text.indexOf('/', start)) !== -1; start = end + 1)
    segments.push(text.slice(start, end))
  segments.push(text.slice(start))
  return segments
}

/** Last segment first. Trailing slashes are left out, since a request may add one. */
export function fromEnd(segments: readonly string[]): string[] {
  const reversed = [...segments].reverse()
  while (reversed[0] === '') reversed.shift()
  return reversed
}

function outlineOf(tokens: readonly Token[]): string {
  return tokens.reduceRight<string>((rest, token) => {
    if (typeof token === 'string') return encodeAddress(token) + rest
    if (token.modifier === '?' || token.modifier === '*') {
      // This part is optional. The segment before it is certain to end here only if the part starts
      // with a slash, and a slash or the end follows the part.
      const endsSegment = token.prefix.startsWith('/') && (rest === '' || rest.startsWith('/'))
      return (endsSegment ? '/' : '') + ANYTHING + rest
    }
    const confined = token.modifier === '' && DEFAULT_EXPRESSION.test(token.pattern)
    const placeholder = confined ? WITHIN_SEGMENT : ANYTHING
    return encodeAddress(token.prefix) + placeholder + encodeAddress(token.suffix) + rest
  }, '')
}

function certainSegments(segments: readonly string[]): Array<string | null> {
  const firstOpen = segments.findIndex((segment) => segment.includes(ANYTHING))
  return segments
    .slice(0, firstOpen === -1 ? undefined : firstOpen)
    .map((segment) => (segment.includes(WITHIN_SEGMENT) ? null : segment))
}

function literals(segments: ReadonlyArray<string | null>): number {
  return segments.filter(Boolean).length
}
