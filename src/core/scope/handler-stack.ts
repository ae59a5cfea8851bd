import { answersRequests, type AnyHandler } from '../handlers/any-handler.ts'
import type { RequestHandler } from '../handlers/request-handler.ts'
import { routeOf } from '../handlers/route.ts'
import { pathBelow, splitUrl } from '../http/url.ts'
import { RouteIndex } from '../routing/route-index.ts'

/**
 * Layers of handlers, the newest on top. A stack never changes: `use()` puts a new one over it,
 * so scopes share layers and no index is ever rebuilt.
 */
export class HandlerStack {
  readonly #layer: ReadonlySet<AnyHandler>
  readonly #below: HandlerStack | undefined
  #index: RouteIndex<RequestHandler> | undefined

  constructor(layer: readonly AnyHandler[], below?: HandlerStack) {
    this.#layer = new Set(layer)
    this.#below = below
  }

  /** Every handler, in the order in which they are tried. */
  list(): AnyHandler[] {
    return this.#gather((stack) => stack.#layer)
  }

  has(handler: AnyHandler): boolean {
    for (let stack = this.#below; stack; stack = stack.#below) {
      if (stack.#layer.has(handler)) return true
    }
    return this.#layer.has(handler)
  }

  /** The handlers that might match a URL, in the order in which to try them. */
  candidates(address: string, base?: string): RequestHandler[] {
    // Relative paths are filed as if they began at the origin.
    const below = base && pathBelow(address, base)
    const alias = below && splitUrl(address).origin + below
    return this.#below
      ? this.#gather((stack) => stack.#ownCandidates(address, alias))
      : this.#ownCandidates(address, alias)
  }

  #ownCandidates(address: string, alias: string | undefined): RequestHandler[] {
    this.#index ??= new RouteIndex([...this.#layer].filter(answersRequests), (handler) =>
      routeOf(handler)?.keys(),
    )
    return this.#index.candidates(address, alias)
  }

  /** A handler that is in several layers counts once, at its newest place. */
  #gather<Handler>(pick: (stack: HandlerStack) => Iterable<Handler>): Handler[] {
    const handlers = new Set(pick(this))
    for (let stack = this.#below; stack; stack = stack.#below) {
      for (const handler of pick(stack)) handlers.add(handler)
    }
    return [...handlers]
  }
}
