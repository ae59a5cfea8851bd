import type { OptionRule } from '../base/option-check.ts'
import type { UrlParts } from '../http/url.ts'
import type { Path } from './path-params.ts'
import { compilePath, isPath, type PathPattern } from './path-pattern.ts'
import { invalidPath } from './path-syntax.ts'

/** Path patterns, or one string of them with commas between, as in an environment variable. */
export type PathList = string | readonly Path[]

export const PATH_LIST: OptionRule = {
  expected: 'an array of paths, or a string of paths with commas between',
  accepts: (value) => typeof value === 'string' || (Array.isArray(value) && value.every(isPath)),
}

/** A blank string counts as no list, as an environment variable that is set to nothing should. */
export function compileList(list: PathList | undefined): PathPattern[] | undefined {
  if (typeof list !== 'string') return list?.map(compileEntry)
  const paths = list.split(',').flatMap((path) => path.trim() || [])
  return paths.length > 0 ? paths.map(compileEntry) : undefined
}

/**
 * Refuses a bare host, and lets an origin cover all its paths. Read as a handler's path, either
 * would match almost nothing, and `only` would let every request out.
 */
function compileEntry(path: Path): PathPattern {
  if (typeof path !== 'string') return compilePath(path)
  if (!/^[/*]|:\/\//.test(path)) {
    throw invalidPath(path, 'in "only" and "except", start it with "/", "*" or "https://".')
  }
  return compilePath(path.replace(/^([^/]*\/\/[^/]+)\/?$/, '$1/*'))
}

/** A bare path counts on any origin. */
export function matchesAny(
  patterns: readonly PathPattern[],
  url: UrlParts,
  alias?: UrlParts,
): boolean {
  return patterns.some(
    (it) => it.match(url, url.origin) ?? (alias && it.match(alias, alias.origin)),
  )
}
