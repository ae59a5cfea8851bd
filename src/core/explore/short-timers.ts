// Between two keystrokes, and between two of its actions, user-event waits on a timer of 0 ms.
// A test that has such a timer pending is not waiting for the network, and may make more requests.
import { afterRealTime, isFakeTimer } from '../base/real-timers.ts'

/** Time limits, and the polling of `findBy…` and `expect.poll`, are longer. */
const SHORT_MILLISECONDS = 20

/** Explorations may run side by side, and share one wrapper. */
const watchers = new Set<ShortTimers>()
let unwrap: (() => void) | undefined

export class ShortTimers {
  /** The longest of those that were set since the last wait. */
  #longest: number | undefined

  constructor() {
    watchers.add(this)
    const original = globalThis.setTimeout
    if (unwrap || isFakeTimer(original)) return
    const wrapper = (globalThis.setTimeout = new Proxy(original, {
      apply(target, self, args: [unknown, number?]) {
        const delay = Number(args[1]) || 0
        if (delay <= SHORT_MILLISECONDS)
          for (const it of watchers) it.#longest = Math.max(it.#longest ?? 0, delay)
        return Reflect.apply(target, self, args)
      },
    }))
    unwrap = () => globalThis.setTimeout === wrapper && (globalThis.setTimeout = original)
  }

  /** Resolves once they have fired. Gives undefined if there are none. */
  fired(): Promise<void> | undefined {
    const longest = this.#longest
    this.#longest = undefined
    if (longest === undefined) return undefined
    return new Promise((resolve) => afterRealTime(longest, resolve))
  }

  stop(): void {
    watchers.delete(this)
    if (watchers.size > 0) return
    unwrap?.()
    unwrap = undefined
  }
}
