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
