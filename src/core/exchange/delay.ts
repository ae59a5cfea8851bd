import { describeValue } from '../base/errors.ts'
import { checkOptions, invalidOption, type OptionRule } from '../base/option-check.ts'
import { isNode } from '../base/platform.ts'
import { afterRealTime } from '../base/real-timers.ts'
import { currentExchange } from './current-exchange.ts'

export type DelayMode = 'real' | 'infinite'

export interface DelayOptions {
  /**
   * `'global'` follows a test's fake clock, and `'real'` ignores it.
   * @default 'global'
   */
  clock?: 'global' | 'real'
}

const CLOCK: OptionRule = {
  expected: '"real" or "global"',
  accepts: (value) => value === 'real' || value === 'global',
}

/** Beyond this, `setTimeout` fires at once. */
export const LONGEST_TIMEOUT = 2 ** 31 - 1

/**
 * Waits for some milliseconds, for a realistic time (`'real'`, the default: 5 ms in Node and 100 to
 * 400 ms elsewhere), or for ever (`'infinite'`). By default it follows a fake clock.
 * @example
 * await delay(300)
 */
export async function delay(
  duration: DelayMode | number = 'real',
  options?: DelayOptions,
): Promise<void> {
  // Only an object counts as options, so that `delay` can be given to `map`, which passes an index.
  if (typeof options === 'object') checkOptions('delay()', options, { clock: CLOCK })
  // No timer, so nothing is left to keep a test runner alive.
  if (duration === 'infinite') return new Promise(() => {})
  return wait(millisecondsOf(duration), options?.clock === 'real' ? afterRealTime : undefined)
}

/**
 * `delay()` without the checks of its arguments, so that a bundle which never calls `delay()`
 * leaves them out.
 */
export function wait(
  duration: number | 'real',
  after: typeof afterRealTime = afterGlobalTime,
): Promise<void> {
  const exchange = currentExchange()
  const clock = exchange?.clock ?? after
  return new Promise((resolve) => {
    const cancel = clock(duration === 'real' ? realisticDelay() : duration, () => {
      exchange?.offAbort(cancel)
      resolve()
    })
    // The resolver is left waiting: a rejection would surface in code that nobody awaits any more.
    exchange?.onAbort(cancel)
  })
}

function afterGlobalTime(milliseconds: number, callback: () => void): () => void {
  const timer = setTimeout(callback, milliseconds)
  return () => clearTimeout(timer)
}

export function millisecondsOf(duration: 'real' | number): number {
  const milliseconds = duration === 'real' ? realisticDelay() : duration
  if (typeof milliseconds !== 'number' || !(milliseconds <= LONGEST_TIMEOUT)) {
    throw invalidOption(
      `delay() takes up to ${LONGEST_TIMEOUT} milliseconds, "real" or "infinite", but got ${describeValue(duration)}.`,
    )
  }
  return milliseconds
}

function realisticDelay(): number {
  return isNode() ? 5 : 100 + Math.floor(Math.random() * 300)
}
