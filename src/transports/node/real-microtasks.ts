import { nodeGlobals } from '../../core/platform.ts'

const UNDICI_FRAME = /^[^\n]*\n[^\n]*[\\/]undici[\\/]/

function realQueueMicrotask(callback: () => void): void {
  void Promise.resolve().then(callback)
}

/**
 * Node's `Request` and `Response` close their bodies through the global `queueMicrotask`, so under
 * a fake clock that replaces it no body can be read. This gives them a real one, and everyone else
 * the fake. Returns how to undo it.
 */
export function shieldBodiesFromFakeMicrotasks(): () => void {
  // In a sandbox, as Jest has, Node never sees the fake.
  const original = Object.getOwnPropertyDescriptor(globalThis, 'queueMicrotask')
  if (globalThis !== nodeGlobals() || !original?.configurable) return () => {}

  let current = globalThis.queueMicrotask
  function get(): typeof queueMicrotask {
    // Sinon's fake timers, which Vitest uses too, mark what they replace.
    if (!current || !('clock' in current)) return current
    const caller: { stack?: string } = {}
    Error.captureStackTrace(caller, get)
    return UNDICI_FRAME.test(caller.stack ?? '') ? realQueueMicrotask : current
  }
  const { enumerable } = original
  const set = (value: typeof queueMicrotask): void => void (current = value)
  Object.defineProperty(globalThis, 'queueMicrotask', { get, set, enumerable, configurable: true })

  return () => {
    if (Object.getOwnPropertyDescriptor(globalThis, 'queueMicrotask')?.get !== get) return
    const restored = { value: current, enumerable, writable: true, configurable: true }
    Object.defineProperty(globalThis, 'queueMicrotask', restored)
  }
}
