type Method = (...args: unknown[]) => unknown

/**
 * Replaces a method on one object, where neither its enumerable keys nor its class show it.
 * `replacement` is given the original, already bound to the object.
 */
export function wrapMethod<Args extends unknown[]>(
  target: object,
  name: string,
  replacement: (original: Method, ...args: Args) => unknown,
): void {
  const original = (Reflect.get(target, name) as Method).bind(target)
  const value = (...args: Args): unknown => replacement(original, ...args)
  Object.defineProperty(target, name, { value, writable: true, configurable: true })
}
