import { nodeGlobals } from './platform.ts'

type Timers = Pick<typeof globalThis, 'setTimeout' | 'clearTimeout'>

// Taken on import, ahead of any test's fake clock.
const { setTimeout: setAtImport, clearTimeout: clearAtImport } = globalThis

/** Calls back after real time, whatever a test has done to the clock. Returns how to cancel. */
export function afterRealTime(milliseconds: number, callback: () => void): () => void {
  const { setTimeout, clearTimeout } = realTimers()
  const timer = setTimeout(callback, milliseconds)
  return () => clearTimeout(timer)
}

/** The result of some work, or undefined if that takes longer in real time. */
export function within<Value>(
  milliseconds: number,
  work: Promise<Value>,
): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    const cancel = afterRealTime(milliseconds, () => resolve(undefined))
    void work.then(resolve, reject).finally(cancel)
  })
}

/** Resolves in the next turn of the event loop. A timer would take a millisecond or more. */
export function nextTurn(): Promise<void> {
  // Fake timers replace neither Node's `scheduler.yield()` nor `MessageChannel`.
  const timers = nodeGlobals()?.process.getBuiltinModule('node:timers/promises')
  if (timers) return timers.scheduler.yield()
  // React Native has no `MessageChannel`.
  if (typeof MessageChannel === 'undefined') return new Promise((done) => afterRealTime(0, done))
  const { port1, port2 } = new MessageChannel()
  port2.postMessage(null)
  return new Promise((resolve) => (port1.onmessage = () => resolve(port1.close())))
}

export function isFakeTimer(timer: object): boolean {
  return 'clock' in timer || '_isMockFunction' in timer
}

function realTimers(): Timers {
  // Jest can fake the clock before anything is imported, but only inside its sandbox.
  return (
    (isFakeTimer(setAtImport) && nodeGlobals()) || {
      setTimeout: setAtImport,
      clearTimeout: clearAtImport,
    }
  )
}
