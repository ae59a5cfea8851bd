import { placeInSource } from './source-places.ts'

type Callable = ((...args: never[]) => unknown) | (abstract new (...args: never[]) => unknown)

/** Finds `file:line:column` after V8's `at name (` or `at `, or after other engines' `name@`. */
const FIRST_LOCATION = /^(?:\s*at (?:async )?(?:[^(/\\\n]* \()?|[^@\n]*@)(.+:\d+:\d+)\)?$/m

/** Enough to get past a built-in caller such as `Array.map`, which has no location. */
const FRAMES = 2

/**
 * Gives a handler's `info` a `callFrame`: the place that called `entryPoint`.
 * The stack is formatted only if someone asks.
 */
export function setCallFrame(info: object, entryPoint: Callable): void {
  const holder: { stack?: string } = {}
  const { stackTraceLimit } = Error
  // Walking the whole stack would be most of what a declaration costs. `Error` may be frozen.
  Reflect.set(Error, 'stackTraceLimit', FRAMES)
  Error.captureStackTrace?.(holder, entryPoint)
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit)
  Object.defineProperty(info, 'callFrame', {
    get(): string | undefined {
      const place = FIRST_LOCATION.exec(holder.stack ?? '')?.[1]
      return place && placeInSource(place)
    },
    enumerable: true,
    configurable: true,
  })
}
