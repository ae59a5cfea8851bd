import { BODY_READERS } from '../../core/http/rereadable.ts'
import { nextTask, realDelay } from '../service-worker/page/waiting.ts'

/** A response that takes longer than this to reach the app is taken for an open stream. */
const PATIENCE_MILLISECONDS = 1000

/**
 * Responses on their way from the worker to the app. The journal takes them for complete,
 * but the app has yet to make the requests that they lead to.
 */
export class Deliveries {
  readonly #pending = new Set<Promise<void>>()

  /** Returns the function to call once it has arrived. */
  begin(): () => void {
    let arrive: () => void
    const delivery = new Promise<void>((resolve) => (arrive = resolve))
    this.#pending.add(delivery)
    return () => {
      this.#pending.delete(delivery)
      arrive()
    }
  }

  /** A body that the app asks for is still on its way. */
  followBody(response: Response): void {
    const begin = (): (() => void) => this.begin()
    for (const name of BODY_READERS.filter((it) => it in response)) {
      const read = response[name]
      const value = function (this: Response): Promise<unknown> {
        const reading: Promise<unknown> = read.call(this)
        return reading.finally(begin())
      }
      Object.defineProperty(response, name, { value, configurable: true, writable: true })
    }
  }

  async settled(): Promise<void> {
    const seen = new Set<Promise<void>>()
    // Headers lead to a read of the body, and that to a request, which the journal then knows of.
    for (let round = 0; round < 3; round++) {
      const unseen = [...this.#pending].filter(
        (delivery) => !seen.has(delivery) && seen.add(delivery),
      )
      await Promise.race([Promise.all(unseen), realDelay(PATIENCE_MILLISECONDS)])
      await nextTask()
    }
  }
}
