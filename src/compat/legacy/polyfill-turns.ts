import { afterRealTime, isFakeTimer } from '../../core/base/real-timers.ts'

/** With these, a test counts three turns, as it mostly does with msw 0.35 to 1.0. */
const TURNS = 2

/**
 * Under msw 0 and 1, whatwg-fetch in a DOM emulator waited on zero timers of its own. Tests rely on
 * that when they click, wait a turn and expect a spinner. standin answers that `fetch` without
 * running it, so the timers are made up for here. Other clients had none, and get none.
 */
export async function waitAsPolyfillDid(): Promise<void> {
  const isPolyfilled = typeof document !== 'undefined' && 'polyfill' in Object(globalThis.fetch)
  // A test can run a fake clock to its time limit in less than a real millisecond.
  if (!isPolyfilled || isFakeTimer(globalThis.setTimeout)) return
  for (let turn = 0; turn < TURNS; turn++) {
    await new Promise<void>((resolve) => afterRealTime(0, resolve))
  }
}
