import type { AnyHandler } from '../handlers/any-handler.ts'
import { takeStep } from '../handlers/life-cycle.ts'
import { routeOf } from '../handlers/route.ts'
import { HandlerStack } from './handler-stack.ts'
import { Layers, type Scenarios } from './layers.ts'
import { Overrides, type Edit } from './overrides.ts'
import { Scope, type Slot } from './scope.ts'
import { Usages } from './usages.ts'

const HANDLERS: Slot<HandlerSet> = {
  name: 'handlers',
  create: (scope) => new HandlerSet(scope, new Layers(new HandlerStack([]))),
  copy: (handlers, fork) => handlers.copyFor(fork),
  reset: (handlers) => handlers.reset(),
}

export function handlersOf(scope: Scope): HandlerSet {
  return scope.get(HANDLERS)
}

/** Makes `handlers` the ones that a new scope starts with, and goes back to. */
export function withHandlers(scope: Scope, handlers: readonly AnyHandler[]): Scope {
  const set = new HandlerSet(scope, new Layers(new HandlerStack(handlers)))
  scope.set(HANDLERS, set)
  return scope
}

/** A scope's handlers. It tells each handler when it is reset, restored or left out. */
export class HandlerSet {
  readonly usages: Usages
  readonly #scope: Scope
  /** What `reset()` goes back to. */
  #start: Layers
  /** What `resetHandlers()` goes back to. */
  #floor: Layers
  #layers: Layers
  #overrides = new Overrides()
  /**
   * Worked out on first use. Each fork thus calls the overrides again, and shares no handler that
   * they create.
   */
  #stack: HandlerStack | undefined

  constructor(scope: Scope, layers: Layers) {
    this.#scope = scope
    this.#start = this.#floor = this.#layers = layers
    this.usages = new Usages(scope.parent && handlersOf(scope.parent).usages)
  }

  /** The handlers to try. The stack stays the same object until the handlers change. */
  get stack(): HandlerStack {
    return (this.#stack ??= this.#overrides.applyTo(this.#layers.stack))
  }

  get layers(): Layers {
    return this.#layers
  }

  list(): AnyHandler[] {
    return this.stack.list()
  }

  /** The current handlers, those that an override hides, and those of every scenario. */
  known(): AnyHandler[] {
    return [this.#held(), ...this.#layers.scenarios.values()].flat()
  }

  copyFor(fork: Scope): HandlerSet {
    const copy = new HandlerSet(fork, this.#layers)
    copy.#overrides = this.#overrides
    return copy
  }

  use(handlers: readonly AnyHandler[]): void {
    this.#arrange(this.#layers.with(handlers))
  }

  /** Returns how to take the override off. */
  override(edit: Edit, persists?: boolean): () => void {
    const override = { edit, owner: persists ? undefined : this }
    this.#arrange(this.#layers, this.#overrides.with(override))
    return () =>
      this.#arrange(
        this.#layers,
        this.#overrides.without((it) => it === override),
      )
  }

  /**
   * Switches to `layers`, and disposes of the handlers that are left out. With `step`, it also
   * resets the handlers that stay and removes this scope's overrides.
   */
  moveTo(layers: Layers, step?: 'reset'): void {
    const before = this.#held()
    const inherited = this.#scope.parent && handlersOf(this.#scope.parent).stack
    this.#arrange(layers, step && this.#overrides.without(({ owner }) => owner === this))
    for (const handler of before) {
      const stays = this.stack.has(handler) || layers.stack.has(handler) || inherited?.has(handler)
      const next = stays ? step : 'dispose'
      if (next) void takeStep(handler, next, this.usages.peek(handler))
    }
  }

  /** Takes back what `use()` added, and keeps the scenario. */
  resetTo(replacements: readonly AnyHandler[]): void {
    if (replacements.length > 0) this.#floor = new Layers(new HandlerStack(replacements))
    const { scenarios, scenario } = this.#layers
    this.moveTo(this.#floor.withScenarios(scenarios).inScenario(scenario), 'reset')
    this.usages.forgetMatches()
  }

  /**
   * Starts again with other handlers and scenarios. Overrides stay. The current scenario stays if
   * its name is still defined.
   */
  replace(handlers: readonly AnyHandler[], scenarios: Scenarios): void {
    const { scenario } = this.#layers
    const start = new Layers(new HandlerStack(handlers))
    const kept = scenario !== undefined && scenarios.has(scenario) ? scenario : undefined
    this.moveTo(start.withScenarios(scenarios).inScenario(kept))
    this.#start = this.#floor = start
  }

  /** Goes back to the first handlers. Only the definitions of scenarios, and overrides that persist, stay. */
  reset(): void {
    for (const handler of this.known()) routeOf(handler)?.forget?.()
    this.#floor = this.#start
    this.moveTo(this.#floor.withScenarios(this.#layers.scenarios), 'reset')
    this.restore()
    this.usages.clear(this.known())
  }

  restore(): void {
    for (const handler of this.#held()) {
      // A fork creates its usage now. A usage created later would inherit the parent's count, and
      // undo the restore.
      const usage = this.#scope.parent ? this.usages.of(handler) : this.usages.peek(handler)
      void takeStep(handler, 'restore', usage)
    }
  }

  /**
   * Tells the handlers that mocking has stopped. The handlers are kept, in case mocking starts
   * again.
   */
  async dispose(): Promise<void> {
    await Promise.all(
      this.#held().flatMap((it) => takeStep(it, 'dispose', this.usages.peek(it)) ?? []),
    )
  }

  /**
   * The current handlers and those that an override hides. Both kinds are reset, restored and
   * disposed of.
   */
  #held(): AnyHandler[] {
    const { stack } = this.#layers
    return stack === this.stack ? stack.list() : [...new Set([...this.list(), ...stack.list()])]
  }

  /** If an override throws, nothing changes. */
  #arrange(layers: Layers, overrides: Overrides = this.#overrides): void {
    this.#stack = overrides.applyTo(layers.stack)
    this.#layers = layers
    this.#overrides = overrides
  }
}
