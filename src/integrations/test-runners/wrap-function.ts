export type AnyFunction = (...args: unknown[]) => unknown

/**
 * Puts `around` between a test or hook and the runner that calls it. Being a proxy, the result keeps
 * the function's length and properties, by which a runner knows its time limit or that it takes `done`.
 */
export function wrapFunction(
  fn: AnyFunction,
  around: (call: AnyFunction, args: unknown[]) => unknown,
): AnyFunction {
  return new Proxy(fn, {
    apply: (target, self, args) => around((...given) => Reflect.apply(target, self, given), args),
  })
}
