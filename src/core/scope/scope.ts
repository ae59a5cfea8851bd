import { StandinError } from '../base/errors.ts'

/** One kind of state that a scope keeps, such as the journal or a source's stored items. */
export interface Slot<Value> {
  /** A slot with a name is the same slot in every copy of standin. */
  readonly name?: string
  create(scope: Scope): Value
  /** Gives the value that a fork starts with. Without `copy`, a fork starts with `create()`. */
  copy?(value: Value, fork: Scope): Value
  /** Ends the slot's pending work. Every slot is halted before any slot is reset. */
  halt?(value: Value, reason: Error): void
  /**
   * Resets the value in place. `start` is what a fork began with. Without `reset`, a reset drops
   * the value.
   */
  reset?(value: Value, start: Value | undefined): void
}

type Entries = Map<unknown, { slot: Slot<unknown>; value: unknown }>

/** Holds everything that changes while mocks run. A test, a boundary and a tab each have one. */
export class Scope {
  readonly parent: Scope | undefined
  /** A failure in a test's scope does not count in the parent, and outlasts a reset. */
  readonly isTest: boolean
  readonly #entries: Entries = new Map()
  /** The parent's values as they were at the fork, which is what `reset()` goes back to. */
  readonly #start: Entries = new Map()

  constructor(parent?: Scope, options?: { isTest?: boolean }) {
    this.parent = parent
    this.isTest = options?.isTest ?? false
  }

  get<Value>(slot: Slot<Value>): Value {
    const key = slot.name ?? slot
    const entry = this.#entries.get(key)
    if (entry) return entry.value as Value
    const start = this.#start.get(key)
    return this.set(slot, start ? slot.copy!(start.value as Value, this) : slot.create(this))
  }

  set<Value>(slot: Slot<Value>, value: Value): Value {
    this.#entries.set(slot.name ?? slot, { slot, value })
    return value
  }

  /** A scope that starts as this one is now, and whose changes stay its own. */
  fork(options?: { isTest?: boolean }): Scope {
    const fork = new Scope(this, options)
    for (const [key, entry] of this.#start) fork.#start.set(key, entry)
    for (const [key, { slot, value }] of this.#entries) {
      if (slot.copy) fork.#start.set(key, { slot, value: slot.copy(value, fork) })
    }
    return fork
  }

  /** Whether this scope is `other`, or descends from `other`. */
  isWithin(other: Scope): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false)
  }

  /** Aborts the requests, streams and connections that are still going. */
  halt(because: string): void {
    const reason = new StandinError(
      'ERR_STANDIN_RESET',
      `The request was aborted, because ${because}.`,
    )
    // Apps and clients know an abort by this name, and neither report nor retry it.
    Object.assign(reason, { name: 'AbortError' })
    for (const { slot, value } of this.#entries.values()) slot.halt?.(value, reason)
  }

  /** Goes back to how the scope began. */
  reset(): void {
    this.halt('the mocks were reset')
    // Inherited slots come first, so that the order does not depend on which a test used first.
    for (const [key, { slot }] of new Map([...this.#start, ...this.#entries])) {
      // A slot with `reset` may clear data outside the scope, so it runs even if nothing has used the slot.
      if (slot.reset) slot.reset(this.get(slot), this.#start.get(key)?.value)
      else this.#entries.delete(key)
    }
  }
}
