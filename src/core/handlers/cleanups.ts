import { logError } from '../base/log.ts'
import type { MaybePromise } from '../base/types.ts'

type Cleanup = () => MaybePromise<void>

/** What one call of a resolver passed to `finalize`. */
export class Cleanups {
  #callbacks: Cleanup[] | undefined
  #finished = false
  #signalOfRequest: (() => AbortSignal | undefined) | undefined
  /** A generator's clean-ups wait for its last response, whatever becomes of one request. */
  outlivesRequest = false

  /** Whether the resolver has read `finalize`. If not, the response's end need not be watched. */
  get isWanted(): boolean {
    return this.#callbacks !== undefined
  }

  get finalize(): (callback: Cleanup) => void {
    const callbacks = (this.#callbacks ??= [])
    return (callback) => {
      callbacks.push(callback)
      if (this.#finished) void this.run()
      else this.#followRequest()
    }
  }

  /** As `finalize`, but the callbacks also run if the request is aborted. */
  finalizeOnAbort(signalOfRequest: () => AbortSignal | undefined): (callback: Cleanup) => void {
    if (!this.isWanted) this.#signalOfRequest = signalOfRequest
    return this.finalize
  }

  /**
   * Reading the signal builds the `Request`, so the signal is read only once there is a callback to
   * run.
   */
  #followRequest(): void {
    const signal = this.#signalOfRequest?.()
    this.#signalOfRequest = undefined
    const onAbort = (): void => void (this.outlivesRequest || this.run())
    if (signal?.aborted) onAbort()
    else signal?.addEventListener('abort', onAbort)
  }

  /** Runs the callbacks, the latest first. */
  async run(): Promise<void> {
    this.#finished = true
    for (let callback; (callback = this.#callbacks?.pop());) {
      try {
        await callback()
      } catch (error) {
        logError('A callback given to finalize() threw.', error)
      }
    }
  }
}
