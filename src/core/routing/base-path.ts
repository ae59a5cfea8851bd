import { describeValue, StandinError } from '../base/errors.ts'
import { compilePath } from './path-pattern.ts'
import { invalidPath } from './path-syntax.ts'

/** Matches a base itself and all that is below it, but not `/api-docs` for `/api`. */
const AND_BELOW = '/(.*)?'

/** The root of any origin. A wildcard and a slash would match every URL that ends in one. */
const ANY_ROOT = '//([^/]+)'

/** Checks a pattern that other paths will be put under, and takes off its trailing slash. */
export function toBase(caller: string, base: unknown): string {
  if (typeof base !== 'string') {
    const hint = typeof base === 'object' && base && 'href' in base ? ' Pass its href.' : ''
    throw new StandinError(
      'ERR_STANDIN_INVALID_PATH',
      `${caller} takes a base URL as a string, but got ${describeValue(base)}.${hint}`,
    )
  }
  if (base !== '' && !/^[/*]/.test(base) && !hasOrigin(base)) {
    throw invalidPath(base, 'start a base URL with "https://", "/" or "*".')
  }
  if (compilePath(base).query !== undefined || base.includes('#')) {
    throw invalidPath(base, 'a base URL is followed by paths. Remove its query or fragment.')
  }
  return base.replace(/\/+$/, '')
}

export function hasOrigin(path: string): boolean {
  return /^([^/?#]*:)?\/\//.test(path)
}

/** Puts a path under a base that `toBase` gave. A path with an origin of its own stays as it is. */
export function underBase(base: string, path: string): string {
  if (base === '' || hasOrigin(path)) return path
  const relative = path.replace(/^\.?\/|^\.$/, '')
  if (/(^|\/)\.\.?(\/|$)/.test(relative)) {
    throw invalidPath(path, `it must stay under ${base}. Write it without "." and "..".`)
  }
  // A leading wildcard stood for any origin, so here it may stand for nothing.
  if (/^\*(\/|$)/.test(path)) return base + AND_BELOW + path.slice(1)
  if (relative === '') return base === '*' ? ANY_ROOT : base
  return `${base}/${relative}`
}

/** The pattern for a base and all that is below it. */
export function andBelow(base: string): string {
  return base === '*' ? base : base + AND_BELOW
}
