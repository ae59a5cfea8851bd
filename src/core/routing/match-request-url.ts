import { splitUrl } from '../http/url.ts'
import type { Path, PathParams } from './path-params.ts'
import { compilePath } from './path-pattern.ts'

export interface Match {
  /** Whether the URL matches the path. */
  matches: boolean
  /** The values of the path's parameters. */
  params?: PathParams
}

/** Tests a URL against a path, as a handler would. */
export function matchRequestUrl(url: URL, path: Path, baseUrl?: string): Match {
  const params = compilePath(path).match(splitUrl(url.href), baseUrl)
  return { matches: params !== undefined, params: params ?? {} }
}
