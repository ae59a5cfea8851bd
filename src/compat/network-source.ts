import type { MaybePromise } from '../core/base/types.ts'
import type { Mock } from '../core/dispatch/mock.ts'
import { toSettings, type SharedOptions } from '../core/mock/options.ts'
import { handlersOf } from '../core/scope/handler-set.ts'

/** One way to send a runtime's traffic to a network's handlers. */
export interface NetworkSource {
  /** @internal */
  start(mock: Mock, options: SharedOptions & { quiet?: boolean }): RunningSource
}

export interface RunningSource {
  /** Absent if it was ready at once. */
  readonly ready?: Promise<unknown>
  stop(): MaybePromise<void>
}

/** Makes a source of a function that starts intercepting at once and returns how to stop. */
export function sourceFrom(intercept: (mock: Mock) => () => void): NetworkSource {
  return {
    start(mock, options) {
      mock.settings = toSettings(options)
      const stop = intercept(mock)
      return {
        stop(): void {
          stop()
          void handlersOf(mock.scope()).dispose()
        },
      }
    },
  }
}
