import { invalidOption, nearestName } from '../base/option-check.ts'
import type { AnyHandler } from '../handlers/any-handler.ts'
import { HandlerStack } from './handler-stack.ts'

export type Scenarios = ReadonlyMap<string, readonly AnyHandler[]>

interface Parts {
  readonly scenarios: Scenarios
  readonly scenario: string | undefined
  /** What `use()` added, oldest first. */
  readonly added: ReadonlyArray<readonly AnyHandler[]>
}

/**
 * A scope's handlers: the defaults, then a scenario, and on top what `use()` added. Each change
 * makes a new `Layers`.
 */
export class Layers {
  readonly stack: HandlerStack
  readonly #defaults: HandlerStack
  readonly #parts: Parts

  constructor(
    defaults: HandlerStack,
    parts: Parts = { scenarios: new Map(), scenario: undefined, added: [] },
    stack?: HandlerStack,
  ) {
    this.#defaults = defaults
    this.#parts = parts
    const chosen = parts.scenario === undefined ? [] : [parts.scenarios.get(parts.scenario)!]
    this.stack =
      stack ??
      [...chosen, ...parts.added].reduce((below, layer) => new HandlerStack(layer, below), defaults)
  }

  get scenarios(): Scenarios {
    return this.#parts.scenarios
  }

  get scenario(): string | undefined {
    return this.#parts.scenario
  }

  with(handlers: readonly AnyHandler[]): Layers {
    const added = [...this.#parts.added, handlers]
    return new Layers(
      this.#defaults,
      { ...this.#parts, added },
      new HandlerStack(handlers, this.stack),
    )
  }

  /** Takes back what `with()` added. */
  without(handler: AnyHandler): Layers {
    const added = this.#parts.added.map((layer) => layer.filter((it) => it !== handler))
    return new Layers(this.#defaults, { ...this.#parts, added })
  }

  /** Adds definitions, or replaces those of the same names. */
  withScenarios(defined: Scenarios): Layers {
    if (defined === this.scenarios || defined.size === 0) return this
    const scenarios = new Map([...this.scenarios, ...defined])
    return new Layers(this.#defaults, { ...this.#parts, scenarios })
  }

  inScenario(scenario: string | undefined): Layers {
    if (scenario === this.scenario) return this
    if (scenario !== undefined && !this.scenarios.has(scenario)) {
      const names = [...this.scenarios.keys()]
      const nearest = nearestName(String(scenario), names)
      const hint = nearest
        ? `Did you mean "${nearest}"?`
        : `Define it with scenarios()${names.length > 0 ? `, or choose from: ${names.join(', ')}` : ''}.`
      throw invalidOption(`There is no scenario "${scenario}". ${hint}`)
    }
    return new Layers(this.#defaults, { ...this.#parts, scenario })
  }
}
