import type { OptionRule } from './option-check.ts'
import type { Path } from './routing/path-params.ts'
import { compilePath, isPath, type PathPattern } from './routing/path-pattern.ts'
import type { UrlParts } from './url.ts'

/** Path patterns, or one string of them with commas between, as in an environment variable. */
export type PathList = string | readonly Path[]

export type UrlFilter = (url: UrlParts) => boolean

export const PATH_LIST: OptionRule = {
  expected: 'an array of paths, or a string of paths with commas between',
  accepts: (value) => typeof value === 'string' || (Array.isArray(value) && value.every(isPath)),
}

/** Decides which URLs are mocked at all. */
export function createUrlFilter(
  only: PathList | undefined,
  except: PathList | undefined,
): UrlFilter {
  const included = compileList(only)
  const excluded = compileList(except)
  return (url) =>
    (!included || matchesAny(included, url)) && !(excluded && matchesAny(excluded, url))
}

/** A blank string counts as no list, as an environment variable that is set to nothing should. */
export function compileList(list: PathList | undefined): PathPattern[] | undefined {
  if (typeof list !== 'string') return list?.map(compilePath)
  const paths = list.split(',').flatMap((path) => path.trim() || [])
  return paths.length > 0 ? paths.map(compilePath) : undefined
}

/** A bare path counts on any origin. */
function matchesAny(patterns: readonly PathPattern[], url: UrlParts): boolean {
  return patterns.some((pattern) => pattern.match(url, url.origin))
}
