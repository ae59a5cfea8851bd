import type { CookieJar } from './cookies/cookie-jar.ts'
import { runFor } from './current-exchange.ts'
import { StandinError } from './errors.ts'
import type { Exchange } from './exchange.ts'
import { Failures } from './failures.ts'
import { HandlerStack } from './handler-stack.ts'
import type { AnyHandler } from './handlers/any-handler.ts'
import { runForeign } from './handlers/foreign.ts'
import { STEP, takeStep } from './handlers/life-cycle.ts'
import type { RequestHandler, ResponseResolutionContext } from './handlers/request-handler.ts'
import { routeOf, USAGE, type Attempt } from './handlers/route.ts'
import { Usage } from './handlers/usage.ts'
import { Journal } from './journal/journal.ts'
import { Layers, type Scenarios } from './layers.ts'
import { Store } from './store.ts'

/** The handler that answered or threw, or else the last one that matched and returned nothing. */
export interface Resolution extends Attempt {
  readonly handler: RequestHandler
  readonly thrown?: { readonly error: unknown }
}

/** Is given the handlers in order, and gives those to try in their place. */
type Edit = (handlers: AnyHandler[]) => AnyHandler[]

interface Override {
  readonly edit: Edit
  /** The scope whose reset takes it off. One that persists has none. */
  readonly owner: Scope | undefined
}

/** Everything that changes while mocks run. A test, a boundary and a tab each have one. */
export class Scope {
  readonly jar: CookieJar
  readonly journal: Journal = new Journal()
  readonly failures: Failures
  readonly store: Store
  /** How to close each connection that is open. */
  readonly connections: Set<() => void> = new Set()
  /** What `reset()` goes back to. */
  readonly #start: {
    readonly layers: Layers
    readonly jar: CookieJar | undefined
    readonly store: Store | undefined
  }
  /** What `resetHandlers()` goes back to. */
  #floor: Layers
  #layers!: Layers
  #overrides!: readonly Override[]
  #handlers!: HandlerStack
  #usages = new WeakMap<AnyHandler, Usage>()
  #hit = new WeakSet<AnyHandler>()
  readonly #parent: Scope | undefined
  readonly #isTest: boolean

  constructor(handlers: HandlerStack | Layers, jar: CookieJar, parent?: Scope, isTest = false) {
    const layers = handlers instanceof Layers ? handlers : new Layers(handlers)
    this.#floor = layers
    this.#arrange(layers, parent ? parent.#overrides : [])
    this.#start = { layers, jar: parent && jar.copy(), store: parent?.store.copy() }
    this.jar = jar
    this.store = parent?.store.copy() ?? new Store()
    this.failures = new Failures(isTest ? undefined : parent?.failures)
    this.#parent = parent
    this.#isTest = isTest
  }

  /** The same object until the handlers change. */
  get handlers(): HandlerStack {
    return this.#handlers
  }

  get scenarios(): Scenarios {
    return this.#layers.scenarios
  }

  get scenario(): string | undefined {
    return this.#layers.scenario
  }

  /**
   * A scope that starts as this one is now, and whose changes stay its own. Its failures count here
   * too, unless it is a test's: those stay with the test, and outlast a reset.
   */
  fork(options?: { isTest?: boolean }): Scope {
    return new Scope(this.#layers, this.jar.copy(), this, options?.isTest)
  }

  /** Whether this is `other`, or was forked from it. */
  isWithin(other: Scope): boolean {
    return this === other || (this.#parent?.isWithin(other) ?? false)
  }

  use(handlers: readonly AnyHandler[]): void {
    this.#arrange(this.#layers.with(handlers))
  }

  /** Returns how to take it off. */
  override(edit: Edit, persists?: boolean): () => void {
    const override: Override = { edit, owner: persists ? undefined : this }
    this.#arrange(this.#layers, [...this.#overrides, override])
    return () =>
      this.#arrange(
        this.#layers,
        this.#overrides.filter((it) => it !== override),
      )
  }

  remove(handler: AnyHandler): void {
    this.#moveTo(this.#layers.without(handler))
  }

  defineScenarios(scenarios: Scenarios): void {
    this.#moveTo(this.#layers.withScenarios(scenarios))
  }

  selectScenario(name: string | undefined): void {
    this.#moveTo(this.#layers.inScenario(name))
  }

  resetHandlers(replacements: readonly AnyHandler[]): void {
    if (replacements.length > 0) this.#floor = new Layers(new HandlerStack(replacements))
    this.#moveTo(this.#floor.withScenarios(this.scenarios).inScenario(this.scenario), 'reset')
    this.journal.clear()
    this.#hit = new WeakSet()
    this.failures.clear(this.#isTest)
  }

  /** Goes back to how the scope began. Only scenarios' definitions and persistent overrides stay. */
  reset(): void {
    const reason = new StandinError(
      'ERR_STANDIN_RESET',
      'The request was aborted, because the mocks were reset.',
    )
    // Apps and clients know an abort by this name, and neither report nor retry it.
    this.journal.abortAll(Object.assign(reason, { name: 'AbortError' }))
    for (const close of this.connections) close()
    for (const handler of this.knownHandlers()) routeOf(handler)?.forget?.()
    this.#floor = this.#start.layers
    this.#moveTo(this.#floor.withScenarios(this.scenarios), 'reset')
    this.restoreHandlers()
    for (const handler of this.knownHandlers()) {
      // In place too, since `handler.isUsed` may still be looking at it.
      const usage = this.#usages.get(handler)
      if (usage) usage.uses = 0
    }
    this.#usages = new WeakMap()
    this.#hit = new WeakSet()
    this.jar.replaceWith(this.#start.jar)
    this.store.replaceWith(this.#start.store)
    this.journal.clear()
    this.failures.clear(this.#isTest)
  }

  /** The current handlers, those that an override hides, and those of every scenario. */
  knownHandlers(): AnyHandler[] {
    return [this.#held(), ...this.scenarios.values()].flat()
  }

  /** The current handlers that have matched no request here, or in a scope forked from here. */
  unusedHandlers(): AnyHandler[] {
    return this.handlers.list().filter((handler) => !this.#hit.has(handler))
  }

  noteMatch(handler: AnyHandler, exchange: Exchange): void {
    if (exchange.matchedHandlers.includes(handler)) return
    exchange.matchedHandlers.push(handler)
    this.#markHit(handler)
  }

  restoreHandlers(): void {
    for (const handler of this.#held()) {
      // A fork must take over its parent's state first, or it would inherit it later.
      const usage = this.#parent ? this.usageOf(handler) : this.#usages.get(handler)
      void takeStep(handler, 'restore', usage)
    }
  }

  /** Tells the handlers that mocking has stopped. They stay, in case it starts again. */
  async dispose(): Promise<void> {
    await Promise.all(
      this.#held().flatMap((it) => takeStep(it, 'dispose', this.#usages.get(it)) ?? []),
    )
  }

  /** How many requests count against a handler's `once` or `times`. */
  usesOf(handler: AnyHandler): number {
    return this.usageOf(handler).uses
  }

  /** Tries the handlers in order, until one answers. */
  async resolve(exchange: Exchange): Promise<Resolution | undefined> {
    let unanswered: Resolution | undefined
    for (const handler of this.handlers.candidates(exchange.url.address, exchange.url.base)) {
      try {
        const pending = runFor(exchange, () => this.#attempt(handler, exchange))
        const attempt = pending && (await pending)
        if (exchange.isAborted) return attempt ? { ...attempt, handler } : undefined
        if (!attempt) continue
        this.noteMatch(handler, exchange)
        const { response, parsedResult, cause, defaultCookiePath } = attempt
        const resolution = { handler, response, parsedResult, cause, defaultCookiePath }
        if (resolution.response) return resolution
        unanswered = resolution
      } catch (error) {
        this.noteMatch(handler, exchange)
        return { handler, thrown: { error } }
      }
    }
    return unanswered
  }

  #markHit(handler: AnyHandler): void {
    this.#hit.add(handler)
    if (this.#parent) this.#parent.#markHit(handler)
  }

  /** A handler that an override hides is still reset, restored and disposed of with the rest. */
  #held(): AnyHandler[] {
    return [...new Set([...this.handlers.list(), ...this.#layers.stack.list()])]
  }

  /** If an override throws, nothing changes. */
  #arrange(layers: Layers, overrides: readonly Override[] = this.#overrides): void {
    this.#handlers = overrides.reduce(
      (stack, { edit }) => new HandlerStack(edit(stack.list()), undefined, true),
      layers.stack,
    )
    this.#layers = layers
    this.#overrides = overrides
  }

  /** Handlers that are left out are disposed of, and those that stay may be told of a `step`. */
  #moveTo(layers: Layers, step?: 'reset'): void {
    const before = this.#held()
    this.#arrange(layers, step && this.#overrides.filter(({ owner }) => owner !== this))
    for (const handler of before) {
      const stays =
        this.handlers.has(handler) ||
        layers.stack.has(handler) ||
        this.#parent?.handlers.has(handler)
      const next = stays ? step : 'dispose'
      if (next) void takeStep(handler, next, this.#usages.get(handler))
    }
  }

  #attempt(
    handler: RequestHandler,
    exchange: Exchange,
  ): Promise<Attempt | null | undefined> | undefined {
    const usage = this.usageOf(handler)
    const route = routeOf(handler)
    if (route) return route.attempt(exchange, usage)
    if (!(STEP in handler)) return runForeign(handler, exchange)
    const resolutionContext = {
      baseUrl: exchange.url.base,
      [USAGE]: usage,
    } as ResponseResolutionContext
    return handler.run({ request: exchange.request, requestId: exchange.id, resolutionContext })
  }

  /** What the handler has done in this scope. */
  usageOf(handler: AnyHandler): Usage {
    let usage = this.#usages.get(handler)
    if (!usage) {
      // Noted as the resolver starts, so that one which never returns has matched all the same.
      usage = new Usage((exchange) => this.noteMatch(handler, exchange))
      if (this.#parent) usage.inherit(this.#parent.usageOf(handler))
      this.#usages.set(handler, usage)
    }
    return usage
  }
}
