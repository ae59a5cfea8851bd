import { nodeGlobals } from '../../core/base/platform.ts'
import { builtin } from './builtins.ts'

const UNDICI_FRAME = /^[^\n]*\n[^\n]*[\\/]undici[\\/]/

type Shielded = 'queueMicrotask' | 'setImmediate' | 'clearImmediate'

/**
 * undici closes bodies through the global `queueMicrotask`, and reuses a connection only after a
 * `setImmediate`. Under a fake clock that replaces them, no mock could answer. This gives undici
 * real ones, and everyone else the fakes. Returns how to undo it.
 */
export function shieldFromFakeTimers(): () => void {
  // In a sandbox, as Jest has, Node never sees the fakes.
  if (globalThis !== nodeGlobals()) return () => {}
  const restores = [
    shield('queueMicrotask', (callback: () => void) => void Promise.resolve().then(callback)),
    shield('setImmediate', setRealImmediate),
    shield('clearImmediate', (immediate?: { cancel?(): void }) => immediate?.cancel?.()),
  ]
  return () => restores.forEach((restore) => restore())
}

/** A fake clock may replace `node:timers` too, but leaves the scheduler alone. */
function setRealImmediate(callback: (...args: unknown[]) => void, ...args: unknown[]): object {
  let isDue = true
  void builtin('timers/promises')
    .scheduler.yield()
    .then(() => isDue && callback(...args))
  return { cancel: () => (isDue = false), unref(): void {} }
}

function shield(name: Shielded, real: (...args: never[]) => unknown): () => void {
  const original = Object.getOwnPropertyDescriptor(globalThis, name)
  if (!original?.configurable) return () => {}

  const { enumerable } = original
  const values = new WeakMap<object, object | undefined>()

  // Each value gets its own getter, because node:test ends a fake clock by putting back the
  // descriptor that it found. That descriptor must still give the real function.
  function set(value: object | undefined): void {
    function get(): unknown {
      // Sinon's fake timers, which Vitest uses too, mark what they replace.
      if (!value || !('clock' in value)) return value
      const caller: { stack?: string } = {}
      Error.captureStackTrace(caller, get)
      return UNDICI_FRAME.test(caller.stack ?? '') ? real : value
    }
    values.set(get, value)
    Object.defineProperty(globalThis, name, { get, set, enumerable, configurable: true })
  }
  set(globalThis[name])

  return () => {
    const get = Object.getOwnPropertyDescriptor(globalThis, name)?.get
    if (!get || !values.has(get)) return
    const restored = { value: values.get(get), enumerable, writable: true, configurable: true }
    Object.defineProperty(globalThis, name, restored)
  }
}
