import { describeValue, StandinError } from '../../core/base/errors.ts'
import { splitUrl } from '../../core/http/url.ts'
import type { Path } from '../../core/routing/path-params.ts'
import { compilePath, isPath, type PathPattern } from '../../core/routing/path-pattern.ts'

/** Unlike in later versions of msw, no parameter is optional. */
export type PathParams<Name extends PropertyKey = string> = {
  [Key in Name]: string | ReadonlyArray<string>
}

export interface Match {
  matches: boolean
  params?: PathParams
}

export function checkedPattern(path: unknown): PathPattern {
  if (isPath(path)) return compilePath(path)
  throw new StandinError(
    'ERR_STANDIN_INVALID_PATH',
    `A handler's path must be a string or a RegExp, but got ${describeValue(path)}.`,
  )
}

export function matchPattern(pattern: PathPattern, href: string, baseUrl?: string): Match {
  const params = pattern.match(splitUrl(href), baseUrl)
  return { matches: params !== undefined, params: (params ?? {}) as PathParams }
}

/** Tests a URL against a path, as a handler would. */
export function matchRequestUrl(url: URL, path: Path, baseUrl?: string): Match {
  return matchPattern(checkedPattern(path), url.href, baseUrl)
}

/** Drops the query and the fragment. */
export function cleanUrl(path: string): string {
  return path.replace(/[?#].*/s, '')
}
