import { nextTurn } from '../../core/base/real-timers.ts'
import { BODY_READERS } from '../../core/http/rereadable.ts'
import { realDelay } from '../service-worker/page/waiting.ts'

/** A response that takes longer than this to reach the app is taken for an open stream. */
const PATIENCE_MILLISECONDS = 1000
/** A call may come to be held while it is waited for, and no event tells of that. */
const CHECK_MILLISECONDS = 5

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

  /** `unanswered` counts the calls that a gate holds, for which there is no use in waiting. */
  async settled(unanswered: () => number): Promise<void> {
    const overdue = new Set<Promise<void>>()
    const due = (): Array<Promise<void>> => [...this.#pending].filter((it) => !overdue.has(it))
    // Headers lead to a read of the body, and that to a request, which the journal then knows of.
    for (let round = 0; round < 3; round++) {
      let isLate = false
      if (due().length > 0) void realDelay(PATIENCE_MILLISECONDS).then(() => (isLate = true))
      while (due().length > unanswered() && !isLate)
        await Promise.race([...due(), realDelay(CHECK_MILLISECONDS)])
      if (isLate) for (const delivery of due()) overdue.add(delivery)
      await nextTurn()
    }
  }
}
