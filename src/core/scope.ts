import type { CookieJar } from './cookies/cookie-jar.ts'
import type { Exchange } from './exchange.ts'
import { HandlerStack } from './handler-stack.ts'
import type { AnyHandler } from './handlers/any-handler.ts'
import { runForeign } from './handlers/foreign.ts'
import { STEP, takeStep } from './handlers/life-cycle.ts'
import type { RequestHandler, ResponseResolutionContext } from './handlers/request-handler.ts'
import { routeOf, USAGE, type Attempt } from './handlers/route.ts'
import { Usage } from './handlers/usage.ts'

/** The handler that answered or threw, or else the last one that matched and returned nothing. */
export interface Resolution extends Attempt {
  readonly handler: RequestHandler
  readonly thrown?: { readonly error: unknown }
}

/** Everything that changes while mocks run. A test, a boundary and a tab each have one. */
export class Scope {
  readonly jar: CookieJar
  #initial: HandlerStack
  #current: HandlerStack
  readonly #usages = new WeakMap<AnyHandler, Usage>()
  readonly #parent: Scope | undefined

  constructor(handlers: HandlerStack, jar: CookieJar, parent?: Scope) {
    this.#initial = this.#current = handlers
    this.jar = jar
    this.#parent = parent
  }

  /** The same object until the handlers change. */
  get handlers(): HandlerStack {
    return this.#current
  }

  /** A scope that starts as this one is now, and whose changes stay its own. */
  fork(): Scope {
    return new Scope(this.#current, this.jar.copy(), this)
  }

  /** Whether this is `other`, or was forked from it. */
  isWithin(other: Scope): boolean {
    return this === other || (this.#parent?.isWithin(other) ?? false)
  }

  use(handlers: readonly AnyHandler[]): void {
    this.#current = new HandlerStack(handlers, this.#current)
  }

  resetHandlers(replacements: readonly AnyHandler[]): void {
    const before = this.#current.list()
    if (replacements.length > 0) this.#initial = new HandlerStack(replacements)
    this.#current = this.#initial
    for (const handler of before) {
      const stays = this.#current.has(handler) || this.#parent?.handlers.has(handler)
      void takeStep(handler, stays ? 'reset' : 'dispose', this.#usages.get(handler))
    }
  }

  restoreHandlers(): void {
    for (const handler of this.#current.list()) {
      // A fork must take over its parent's state first, or it would inherit it later.
      const usage = this.#parent ? this.#usageOf(handler) : this.#usages.get(handler)
      void takeStep(handler, 'restore', usage)
    }
  }

  /** Tells the handlers that mocking has stopped. They stay, in case it starts again. */
  async dispose(): Promise<void> {
    const handlers = this.#current.list()
    await Promise.all(handlers.flatMap((it) => takeStep(it, 'dispose', this.#usages.get(it)) ?? []))
  }

  /** How many requests count against a handler's `once` or `times`. */
  usesOf(handler: AnyHandler): number {
    return this.#usageOf(handler).uses
  }

  /** Tries the handlers in order, until one answers. */
  async resolve(exchange: Exchange): Promise<Resolution | undefined> {
    let unanswered: Resolution | undefined
    for (const handler of this.#current.candidates(exchange.url.address)) {
      try {
        const pending = this.#attempt(handler, exchange)
        const attempt = pending && (await pending)
        if (!attempt) continue
        const { response, parsedResult, cause, defaultCookiePath } = attempt
        const resolution = { handler, response, parsedResult, cause, defaultCookiePath }
        if (resolution.response) return resolution
        unanswered = resolution
      } catch (error) {
        return { handler, thrown: { error } }
      }
    }
    return unanswered
  }

  #attempt(
    handler: RequestHandler,
    exchange: Exchange,
  ): Promise<Attempt | null | undefined> | undefined {
    const usage = this.#usageOf(handler)
    const route = routeOf(handler)
    if (route) return route.attempt(exchange, usage)
    if (!(STEP in handler)) return runForeign(handler, exchange)
    const resolutionContext = { [USAGE]: usage } as ResponseResolutionContext
    return handler.run({ request: exchange.request, requestId: exchange.id, resolutionContext })
  }

  #usageOf(handler: AnyHandler): Usage {
    let usage = this.#usages.get(handler)
    if (!usage) {
      usage = new Usage()
      if (this.#parent) usage.inherit(this.#parent.#usageOf(handler))
      this.#usages.set(handler, usage)
    }
    return usage
  }
}
