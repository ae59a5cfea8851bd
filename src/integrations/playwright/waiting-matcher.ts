import type { StandinError } from '../../core/base/errors.ts'
import { afterRealTime } from '../../core/base/real-timers.ts'
import type { RequestFilter } from '../../core/journal/request-filter.ts'
import type { MockApi } from '../../core/mock/mock-api.ts'
import { builtin } from '../../transports/node/builtins.ts'
import { ownFile } from '../../transports/service-worker/worker-file.ts'
import { toHaveReceived, type ReceivedOptions } from '../shared/to-have-received.ts'

export interface WaitingReceivedOptions extends ReceivedOptions {
  /**
   * In milliseconds.
   * @default Playwright's time limit for `expect`
   */
  timeout?: number
}

interface MatcherState {
  readonly isNot: boolean
  readonly timeout: number
}

const POLL_MILLISECONDS = 20

/** Adds the matcher to Playwright's `expect`. A program that has only `playwright-core` has none. */
export function extendExpect(): void {
  const load = builtin('module').createRequire(ownFile('playwright.cjs'))
  let runner: { expect: { extend(matchers: object): unknown } }
  try {
    runner = load('@playwright/test')
  } catch {
    return
  }
  runner.expect.extend({ toHaveReceived: toHaveReceivedInTime })
}

/** Tries again until the assertion holds, as Playwright's own matchers do. */
async function toHaveReceivedInTime(
  this: MatcherState,
  mock: MockApi,
  filter?: RequestFilter,
  { timeout = this.timeout, ...options }: WaitingReceivedOptions = {},
): Promise<ReturnType<typeof toHaveReceived>> {
  // To Playwright, a time limit of 0 is none.
  const deadline = performance.now() + (timeout || Infinity)
  for (;;) {
    const isLast = performance.now() >= deadline
    try {
      const result = toHaveReceived(mock, filter, options)
      if (result.pass !== this.isNot || isLast) return result
    } catch (error) {
      // A request's body may still be arriving.
      if (isLast || (error as StandinError).code !== 'ERR_STANDIN_JOURNAL_INCOMPLETE') throw error
    }
    await new Promise<void>((resolve) => afterRealTime(POLL_MILLISECONDS, resolve))
  }
}
