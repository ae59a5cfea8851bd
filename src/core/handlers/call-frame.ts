type Callable = ((...args: never[]) => unknown) | (abstract new (...args: never[]) => unknown)

/**
 * Gives a handler's `info` a `callFrame`: the place that called `entryPoint`.
 * The stack is formatted only if someone asks.
 */
export function setCallFrame(info: object, entryPoint: Callable): void {
  const holder: { stack?: string } = {}
  Error.captureStackTrace?.(holder, entryPoint)
  Object.defineProperty(info, 'callFrame', {
    get: () => holder.stack?.split('\n').find((line) => /:\d+:\d+\)?$/.test(line)),
    enumerable: true,
    configurable: true,
  })
}
