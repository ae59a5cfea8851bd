/** A constructor that returns its argument lets a subclass put a private field on any object. */
const Adopting = function (target: object): object {
  return target
} as unknown as new (target: object) => object

interface HiddenField<Value> {
  get(target: object): Value | undefined
  set(target: object, value: Value): void
}

/**
 * Works like a `WeakMap`, but costs the garbage collector nothing. Use it for data that every
 * request needs.
 */
export function hiddenField<Value>(): HiddenField<Value> {
  return class Field extends Adopting {
    #value: Value | undefined

    static get(target: object): Value | undefined {
      return #value in target ? target.#value : undefined
    }

    static set(target: object, value: Value): void {
      ;(#value in target ? target : new Field(target)).#value = value
    }
  }
}
