export type MaybePromise<Value> = Value | Promise<Value>

/** The built-in `NoInfer` needs TypeScript 5.4. */
export type NotInferred<Value> = [Value][Value extends unknown ? 0 : never]

// msw's body types admit interfaces, which only an index of `any` allows.
// oxlint-disable-next-line no-explicit-any
export type Any = any
