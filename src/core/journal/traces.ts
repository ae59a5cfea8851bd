import type { Recording } from './recording.ts'

/** Enough of a dropped recording to tell whether a query might have matched it. */
export interface Trace extends Pick<Recording, 'method' | 'url'> {
  handlers: Recording['handlers']
  /** Whether `waitForRequest()` could still have given out the recording. */
  isAwaitable: boolean
}

/** Past this many different traces, any query might have matched one. */
const LIMIT = 1000

/** What a journal remembers of the recordings that it has dropped. */
export class Traces {
  /** Undefined once there have been more traces than `LIMIT`. */
  #byKey: Map<string, Trace> | undefined = new Map()
  /** Saves building a key, which is slow, in the usual case that one request repeats. */
  #latest: Trace | undefined

  add(recording: Recording, isAwaitable: boolean): void {
    const byKey = this.#byKey
    if (!byKey) return
    const { id, method, url, handlers, outcome } = recording
    if (outcome === 'pending') {
      // A pending request gets a trace of its own, because its list of handlers has yet to be filled.
      byKey.set(id, { method, url, handlers, isAwaitable })
    } else {
      const trace = this.#traceFor(recording, byKey)
      trace.isAwaitable ||= isAwaitable
      if (handlers.some((handler) => !trace.handlers.includes(handler)))
        trace.handlers = [...trace.handlers, ...handlers]
    }
    if (byKey.size > LIMIT) this.#byKey = undefined
  }

  /** Whether a dropped recording might pass a test. */
  maySatisfy(test: (trace: Trace) => boolean): boolean {
    return !this.#byKey || [...this.#byKey.values()].some(test)
  }

  #traceFor({ method, url, handlers }: Recording, byKey: Map<string, Trace>): Trace {
    const latest = this.#latest
    if (latest?.method === method && latest.url.address === url.address) return latest
    const key = `${method} ${url.address}`
    // The trace shares the recording's list of handlers, because a handler can still match later:
    // after the client has given up, or when an open WebSocket starts a subscription.
    if (!byKey.has(key)) byKey.set(key, { method, url, handlers, isAwaitable: false })
    return (this.#latest = byKey.get(key)!)
  }
}
