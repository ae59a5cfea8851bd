import { bareMessageOf } from '../../../core/base/errors.ts'
import { pageUrl } from '../../../core/base/platform.ts'
import type { UrlParts } from '../../../core/http/url.ts'
import { underBase } from '../../../core/routing/base-path.ts'
import { compilePath, type PathPattern } from '../../../core/routing/path-pattern.ts'
import type { PathValues } from '../contract/request-check.ts'
import type { OpenApiDocument, OpenApiProblem } from '../document/document.ts'
import { memoize } from '../lazy.ts'
import type { Operation } from '../operation.ts'
import { compareTemplates, mayOverlap, templateOf, toPattern } from './path-template.ts'

/** A URL that is an operation's, unless the rest of the request suits one of its `twins` better. */
export interface UrlMatch {
  readonly operation: Operation
  readonly params: PathValues
  readonly twins: readonly UrlMatch[]
}

/**
 * Says which operation a URL belongs to. It does not go by the order of handlers, so a mock of
 * `/users/{id}` that is put in front still leaves `/users/me` alone.
 */
export class Routes {
  /** The most specific first. */
  readonly operations: readonly Operation[]
  readonly #baseUrl: string | undefined
  readonly #rebase: (path: string) => string

  constructor(
    operations: readonly Operation[],
    baseUrl: string | undefined,
    rebase: (path: string) => string = (path) => path,
  ) {
    this.operations = operations
    this.#baseUrl = baseUrl
    this.#rebase = rebase
  }

  /** The same routes, within a group. */
  readonly rebased: (rebase: (path: string) => string) => Routes = memoize(
    (rebase) => new Routes(this.operations, this.#baseUrl, (path) => rebase(this.#rebase(path))),
  )

  /** One for each of its servers. */
  pathsOf(operation: Operation): string[] {
    const { pattern } = templateOf(operation)
    const toBase = (server: string): string => toPattern(server, () => ':server')
    const bases = this.#baseUrl === undefined ? operation.servers.map(toBase) : [this.#baseUrl]
    return bases.map((base) =>
      this.#rebase(pattern === '/' ? underBase(base, pattern) : base + pattern),
    )
  }

  readonly patternsOf: (operation: Operation) => PathPattern[] = memoize((operation) =>
    this.pathsOf(operation).map(compilePath),
  )

  match(operation: Operation, url: UrlParts): UrlMatch | undefined {
    const params = this.#paramsOf(operation, url)
    if (!params) return undefined
    const twins: UrlMatch[] = []
    for (const rival of this.#rivalsOf(operation)) {
      const rivalParams = this.#paramsOf(rival, url)
      if (!rivalParams) continue
      if (compareTemplates(templateOf(rival), templateOf(operation)) < 0) return undefined
      twins.push({ operation: rival, params: rivalParams, twins: [] })
    }
    return { operation, params, twins }
  }

  /** The operations that could take one of its URLs from it. */
  readonly #rivalsOf = memoize((operation: Operation): Operation[] => {
    const template = templateOf(operation)
    return this.operations.filter(
      (other) =>
        other !== operation &&
        other.method === operation.method &&
        compareTemplates(templateOf(other), template) <= 0 &&
        mayOverlap(templateOf(other), template),
    )
  })

  #paramsOf(operation: Operation, url: UrlParts): PathValues | undefined {
    const { names, query } = templateOf(operation)
    if (query.length > 0) {
      const sent = new URLSearchParams(url.href.slice(url.address.length))
      const isMet = ([name, value]: readonly [string, string]): boolean =>
        value === '' ? sent.has(name) : sent.getAll(name).includes(value)
      if (!query.every(isMet)) return undefined
    }
    // With no page and no base, a server that names no origin may be at any.
    const base = url.base || pageUrl() || `${url.origin}/`
    for (const pattern of this.patternsOf(operation)) {
      const found = pattern.match(url, base)
      if (!found) continue
      return Object.fromEntries(
        [...names].map(([alias, name]) => [name, [found[alias]].flat().join('/')]),
      )
    }
    return undefined
  }
}

/** Puts the operations in order, and sets aside those that no handler could answer. */
export function routesFor(
  document: OpenApiDocument,
  all: readonly Operation[],
  baseUrl: string | undefined,
): { routes: Routes; unroutable: OpenApiProblem[] } {
  const unroutable: OpenApiProblem[] = []
  const operations: Operation[] = []
  const routes = new Routes(operations, baseUrl)
  for (const operation of all) {
    try {
      routes.patternsOf(operation)
      operations.push(operation)
    } catch (error) {
      const message = `${operation.route} cannot be matched. ${bareMessageOf(error)}`
      unroutable.push({ location: document.placeOf(operation.pointer), message })
    }
  }
  const hasFragment = (operation: Operation): number => (templateOf(operation).fragment ? 1 : 0)
  operations.sort(
    (a, b) => compareTemplates(templateOf(a), templateOf(b)) || hasFragment(a) - hasFragment(b),
  )
  return { routes, unroutable }
}
