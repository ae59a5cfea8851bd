import { pathToRegexp, tokensToRegexp, type Key, type Token } from 'path-to-regexp'
import { pageUrl } from '../base/platform.ts'
import { pathBelow, splitUrl, type UrlParts } from '../http/url.ts'
import { encodeAddress } from './address-encoding.ts'
import type { Path, PathParams } from './path-params.ts'
import { invalidPath, parsePath } from './path-syntax.ts'
import { routeKey, type Anchor, type RouteKey } from './route-key.ts'

/** A compiled path. */
export interface PathPattern {
  /** Where the route index files it; undefined when any URL might match. */
  readonly keys: readonly RouteKey[] | undefined
  /** A query string written in the path. It takes no part in matching. */
  readonly query: string | undefined
  /**
   * A relative pattern resolves against `baseUrl`, the URL's base or the page, and with none
   * matches nothing. A base that ends in `/*` keeps its whole path, as a prefix.
   */
  match(url: UrlParts, baseUrl?: string): PathParams | undefined
}

type Matcher = (subject: string) => PathParams | undefined

export function compilePath(path: Path): PathPattern {
  return typeof path === 'string' ? new StringPattern(path) : regExpPattern(path)
}

export function isPath(value: unknown): value is Path {
  // By tag, because a RegExp may come from another realm.
  return typeof value === 'string' || Object.prototype.toString.call(value) === '[object RegExp]'
}

class StringPattern implements PathPattern {
  readonly query: string | undefined
  readonly #anchor: Anchor
  readonly #levelsUp: number
  readonly #readings: Token[][]
  #matchers: Matcher[] | undefined

  constructor(path: string) {
    this.#anchor = anchorOf(path)
    const { levelsUp, rest } = resolveDots(this.#anchor === 'directory' ? `/${path}` : path)
    this.#levelsUp = levelsUp
    const spellings = path.startsWith('//') ? [`http:${rest}`, `https:${rest}`] : [rest]
    const parsed = spellings.map((spelling) => parsePath(normaliseOrigin(spelling), path))
    this.#readings = parsed.flatMap(({ readings }) => readings)
    this.query = parsed[0]!.query
  }

  get keys(): RouteKey[] {
    return this.#readings.map((tokens) => routeKey(tokens, this.#anchor))
  }

  match(url: UrlParts, baseUrl?: string): PathParams | undefined {
    const subject = this.#subjectOf(url, baseUrl)
    if (subject === undefined) return undefined
    // Compiled on first use: most handlers of a large set are never a candidate.
    this.#matchers ??= this.#readings.map(tokenMatcher)
    for (const matcher of this.#matchers) {
      const params = matcher(encodeAddress(subject))
      if (params) return params
    }
    return undefined
  }

  /** The part of the URL that the pattern describes, if the URL lies under the pattern's base. */
  #subjectOf(url: UrlParts, baseUrl: string | undefined): string | undefined {
    if (this.#anchor === 'none') return url.address
    const baseHref = baseUrl || url.base || pageUrl()
    if (!baseHref) return undefined
    if (baseHref.endsWith('/*') && this.#levelsUp === 0) return pathBelow(url.address, baseHref)
    const base = splitUrl(baseHref)
    if (base.origin !== url.origin) return undefined
    if (this.#anchor === 'origin') return url.pathname
    if (this.#anchor === 'page') return url.pathname === base.pathname ? '' : undefined
    const directory = base.pathname
      .split('/')
      .slice(0, -1 - this.#levelsUp)
      .join('/')
    return url.pathname.startsWith(directory) ? url.pathname.slice(directory.length) : undefined
  }
}

function anchorOf(path: string): Anchor {
  if (/^(\*|([^/?#]*:)?\/\/)/.test(path)) return 'none'
  if (/^([?#]|$)/.test(path)) return 'page'
  return path.startsWith('/') ? 'origin' : 'directory'
}

/** Takes `.` and `..` out of a relative path, and counts how far it climbs above its directory. */
function resolveDots(path: string): { levelsUp: number; rest: string } {
  if (!/^\/(?!\/)(.*\/)?\.\.?(\/|$)/.test(path)) return { levelsUp: 0, rest: path }
  const kept: string[] = []
  let levelsUp = 0
  const segments = path.slice(1).split('/')
  for (const segment of segments) {
    if (segment === '..') levelsUp += kept.pop() === undefined ? 1 : 0
    else if (segment !== '.') kept.push(segment)
  }
  if (/^\.\.?$/.test(segments[segments.length - 1]!)) kept.push('')
  return { levelsUp, rest: `/${kept.join('/')}` }
}

/** Spells an origin as requests do: with no default port, and an ASCII host. */
function normaliseOrigin(path: string): string {
  return path
    .replace(/^(http:\/\/[^/]*):80(?=\/|$)|^(https:\/\/[^/]*):443(?=\/|$)/i, '$1$2')
    .replace(/^https?:\/\/[^/*:]*[^ -~][^/*:]*/i, (origin) => {
      try {
        return new URL(origin).origin
      } catch {
        throw invalidPath(path, 'its host is not a domain name. Check it for stray characters.')
      }
    })
}

function tokenMatcher(tokens: Token[]): Matcher {
  const keys: Key[] = []
  const regExp = tokensToRegexp(tokens, keys, { encode: encodeAddress })
  return (subject) => {
    const match = regExp.exec(subject)
    return match ? paramsOf(match, keys) : undefined
  }
}

function regExpPattern(path: RegExp): PathPattern {
  // A copy without `g`, whose `lastIndex` would make every other request miss.
  const regExp = new RegExp(path.source, path.flags.replace('g', ''))
  const keys: Key[] = []
  pathToRegexp(regExp, keys)
  return {
    keys: undefined,
    query: undefined,
    match(url: UrlParts): PathParams | undefined {
      regExp.lastIndex = 0
      const match = regExp.exec(url.address)
      if (!match) return undefined
      // msw 2 gives a named group by name and msw 3 by position, so both are there.
      const positions = keys.map((key, name) => ({ ...key, name }))
      return { ...paramsOf(match, positions), ...paramsOf(match, keys) }
    },
  }
}

function paramsOf(match: RegExpExecArray, keys: readonly Key[]): PathParams {
  const params: PathParams = {}
  keys.forEach(({ name, modifier, prefix, suffix }, position) => {
    const value = match[position + 1]
    if (value === undefined) return
    const repeats = modifier === '*' || modifier === '+'
    params[name] = repeats ? value.split(prefix + suffix).map(decode) : decode(value)
  })
  return params
}

function decode(value: string): string {
  if (!value.includes('%')) return value
  try {
    return decodeURIComponent(value)
  } catch {
    return value
  }
}
