import { currentExchange } from './current-exchange.ts'
import { describeValue } from './errors.ts'
import { invalidOption } from './option-check.ts'
import { isNode } from './platform.ts'

export type DelayMode = 'real' | 'infinite'

/** Beyond this, `setTimeout` fires at once. */
export const LONGEST_TIMEOUT = 2 ** 31 - 1

/**
 * Waits for some milliseconds, for a realistic time (`'real'`, the default: 5 ms in Node and
 * 100 to 400 ms elsewhere), or for ever (`'infinite'`). It follows a fake clock.
 */
export async function delay(duration: DelayMode | number = 'real'): Promise<void> {
  // No timer, so nothing is left to keep a test runner alive.
  if (duration === 'infinite') return new Promise(() => {})
  const milliseconds = millisecondsOf(duration)
  const exchange = currentExchange()
  return new Promise((resolve) => {
    // The resolver is left waiting: a rejection would surface in code that nobody awaits any more.
    const cancel = (): void => clearTimeout(timer)
    const timer = setTimeout(() => {
      exchange?.offAbort(cancel)
      resolve()
    }, milliseconds)
    exchange?.onAbort(cancel)
  })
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
