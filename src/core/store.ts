/** One kind of data that a source remembers between requests. The slot itself is the key. */
export interface Slot<Value> {
  create(): Value
  /** For a fork, whose changes must stay its own. */
  copy(value: Value): Value
}

/** A scope's stored data, such as the items that were created, or how far a replay has come. */
export class Store {
  #values = new Map<Slot<unknown>, unknown>()

  get<Value>(slot: Slot<Value>): Value {
    if (!this.#values.has(slot)) this.#values.set(slot, slot.create())
    return this.#values.get(slot) as Value
  }

  copy(): Store {
    const store = new Store()
    for (const [slot, value] of this.#values) store.#values.set(slot, slot.copy(value))
    return store
  }

  /** Takes on a copy of `other`, or becomes empty. */
  replaceWith(other: Store | undefined): void {
    this.#values = other ? other.copy().#values : new Map()
  }
}
