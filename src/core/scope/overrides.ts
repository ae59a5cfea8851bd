import type { AnyHandler } from '../handlers/any-handler.ts'
import { HandlerStack } from './handler-stack.ts'

/** Is given the handlers in order, and gives those to try in their place. */
export type Edit = (handlers: AnyHandler[]) => AnyHandler[]

export interface Override {
  readonly edit: Edit
  /** The scope whose reset takes the override off. One that persists has none. */
  readonly owner: object | undefined
}

/** The functions that have the last word on which handlers are tried. It never changes. */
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
