import type { AnyHandler } from '../handlers/any-handler.ts'
import { HandlerStack } from './handler-stack.ts'

/** Takes the handlers in order, and returns the handlers to try instead. */
export type Edit = (handlers: AnyHandler[]) => AnyHandler[]

interface Override {
  readonly edit: Edit
  /** The `HandlerSet` whose reset removes the override. Undefined for an override that persists. */
  readonly owner: object | undefined
}

/**
 * The functions given to `override()`, which decide what handlers are tried. Each change makes a
 * new `Overrides`.
 */
export class Overrides {
  readonly #list: readonly Override[]

  constructor(list: readonly Override[] = []) {
    this.#list = list
  }

  with(override: Override): Overrides {
    return new Overrides([...this.#list, override])
  }

  without(isRemoved: (override: Override) => boolean): Overrides {
    return new Overrides(this.#list.filter((override) => !isRemoved(override)))
  }

  applyTo(stack: HandlerStack): HandlerStack {
    return this.#list.reduce((below, { edit }) => new HandlerStack(edit(below.list())), stack)
  }
}
