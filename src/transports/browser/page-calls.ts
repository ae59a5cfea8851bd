import { warn } from '../../core/base/log.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { splitUrl } from '../../core/http/url.ts'

/** What the page knows of one of its own calls, and the worker does not. */
export interface PageCall {
  /** The mocks that were running when the call was made. */
  readonly mocks: readonly Mock[]
  readonly signal: AbortSignal | undefined
  /** Aborts when the app stops reading the response. */
  readonly cancelled: AbortSignal
  readonly xhr?: XMLHttpRequest | undefined
}

export interface ExpectedCall extends PageCall {
  /** A twin may have overtaken it, so its signal might abort the wrong request. */
  isAmbiguous?: boolean
  arrival?: Promise<void>
  onArrival?(): void
}

/** The calls of one method and URL. */
interface Twins {
  /** Those that the worker has yet to relay, oldest first. */
  readonly expected: ExpectedCall[]
  unfinished: number
}

/**
 * The page's calls of `fetch` and XHR that are on their way through the worker. Browsers tell a
 * worker nothing of aborts, and no header may mark a request, so calls are paired with relayed
 * requests by method, URL and order.
 */
export class PageCalls {
  readonly #byKey = new Map<string, Twins>()

  /** Notes a call. The returned function must be called once, when it ends, with any response's URL. */
  expect(method: string, href: string, details: PageCall): (responseUrl?: string) => void {
    const call: ExpectedCall = { ...details }
    if (call.mocks.some(({ settings }) => settings.covers(splitUrl(href)))) {
      call.arrival = new Promise((arrive) => (call.onArrival = arrive))
    }
    const key = keyOf(method, href)
    const twins = this.#byKey.get(key) ?? { expected: [], unfinished: 0 }
    const { expected } = twins
    for (const twin of expected) {
      if (twin.signal !== call.signal) twin.isAmbiguous = call.isAmbiguous = true
    }
    expected.push(call)
    twins.unfinished++
    this.#byKey.set(key, twins)

    return (responseUrl) => {
      if (--twins.unfinished === 0) this.#byKey.delete(key)
      // A call that overtook its twin took the twin's place, and leaves its own in exchange.
      const position = expected.indexOf(call)
      const isWithdrawn = position !== -1 && call.signal?.aborted
      if (isWithdrawn || expected.length > twins.unfinished) {
        expected.splice(Math.max(position, 0), 1)[0]?.onArrival?.()
        // A wrapper beneath ours may have answered the call, or sent it elsewhere.
        if (call.arrival && responseUrl === splitUrl(href).href) {
          warn(
            `${redactUrl(key)} went to the real network, because the browser kept it from the Service Worker. Switch off "Bypass for network" in DevTools, or start with transport: "page".`,
          )
        }
      }
    }
  }

  /** The call that made a relayed request, if it was one of the page's. */
  claim(method: string, url: string): ExpectedCall | undefined {
    const call = this.#byKey.get(keyOf(method, url))?.expected.shift()
    call?.onArrival?.()
    return call
  }

  /** Resolves once every call that is to be mocked has reached the page, or has ended. */
  async arrived(): Promise<void> {
    const expected = [...this.#byKey.values()].flatMap((twins) => twins.expected)
    await Promise.all(expected.map(({ arrival }) => arrival))
  }
}

function keyOf(method: string, url: string): string {
  return `${method.toUpperCase()} ${splitUrl(url).href}`
}
