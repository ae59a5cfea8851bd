import { logError } from '../log.ts'
import type { MaybePromise } from '../types.ts'

type Cleanup = () => MaybePromise<void>

/** What one call of a resolver passed to `finalize`. */
export class Cleanups {
  #callbacks: Cleanup[] | undefined
  #finished = false

  /** Whether the resolver took `finalize`. If not, nobody need watch for the response's end. */
  get isWanted(): boolean {
    return this.#callbacks !== undefined
  }

  get finalize(): (callback: Cleanup) => void {
    const callbacks = (this.#callbacks ??= [])
    return (callback) => {
      callbacks.push(callback)
      if (this.#finished) void this.run()
    }
  }

  /** Runs them, the latest first. */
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
