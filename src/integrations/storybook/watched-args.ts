type Args = Readonly<Record<PropertyKey, unknown>>

/** A story's args, with a note of which ones its mocks have read. The others may change freely. */
export class WatchedArgs {
  readonly view: Args
  readonly #read = new Map<PropertyKey, unknown>()
  #current: Args

  constructor(args: object) {
    this.#current = args as Args
    // A resolver may read an arg long after the function that made it has returned.
    const get = (_: unknown, name: PropertyKey): unknown => {
      this.#read.set(name, this.#current[name])
      return this.#current[name]
    }
    this.view = new Proxy<Args>({ ...args }, { get })
  }

  /** Takes the latest args, and tells whether one that was read has changed. */
  update(args: object): boolean {
    this.#current = args as Args
    return [...this.#read].some(([name, value]) => !Object.is(value, this.#current[name]))
  }
}
