type Class = abstract new (...args: never[]) => object

/**
 * Makes `instanceof` hold across the ESM build, the CommonJS build and other installed copies.
 * Subclasses keep the ordinary prototype check.
 */
export function brand(target: Class, name: string): void {
  const mark = Symbol.for(`standin.${name}`)
  Object.defineProperty(target.prototype, mark, { value: true })
  Object.defineProperty(target, Symbol.hasInstance, {
    value(this: Class, candidate: unknown): boolean {
      return this === target
        ? mark in Object(candidate)
        : Object.prototype.isPrototypeOf.call(this.prototype, Object(candidate))
    },
  })
}
