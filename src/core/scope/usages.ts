import { Exchange } from '../exchange/exchange.ts'
import type { AnyHandler } from '../handlers/any-handler.ts'
import { Usage } from '../handlers/usage.ts'
import { visitOf } from './visit.ts'

/** What each handler has done in one scope. */
export class Usages {
  readonly #parent: Usages | undefined
  #usages = new WeakMap<AnyHandler, Usage>()
  #matched = new WeakSet<AnyHandler>()

  constructor(parent: Usages | undefined) {
    this.#parent = parent
  }

  /** In a fork, a handler's usage starts with the count that the parent has at the first call. */
  of(handler: AnyHandler): Usage {
    let usage = this.#usages.get(handler)
    if (!usage) {
      // The match is noted as the resolver starts, so that a resolver which never returns still counts.
      usage = new Usage((exchange) => this.noteMatch(handler, exchange))
      if (this.#parent) usage.inherit(this.#parent.of(handler))
      this.#usages.set(handler, usage)
    }
    return usage
  }

  /** Undefined if nothing has asked about the handler in this scope. */
  peek(handler: AnyHandler): Usage | undefined {
    return this.#usages.get(handler)
  }

  noteMatch(handler: AnyHandler, exchange: Exchange): void {
    const { matched } = visitOf(exchange)
    if (matched.includes(handler)) return
    matched.push(handler)
    this.#markMatched(handler)
  }

  /** Whether the handler has matched a request here, or in a scope forked from here. */
  hasMatched(handler: AnyHandler): boolean {
    return this.#matched.has(handler)
  }

  forgetMatches(): void {
    this.#matched = new WeakSet()
  }

  clear(handlers: readonly AnyHandler[]): void {
    for (const handler of handlers) {
      // The old usage is zeroed as well as dropped, because `handler.isUsed` may still read it.
      const usage = this.#usages.get(handler)
      if (usage) usage.uses = 0
    }
    this.#usages = new WeakMap()
    this.forgetMatches()
  }

  #markMatched(handler: AnyHandler): void {
    this.#matched.add(handler)
    if (this.#parent) this.#parent.#markMatched(handler)
  }
}
