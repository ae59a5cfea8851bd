import type { Mock } from '../../core/mock.ts'
import { isHttpUrl, splitUrl } from '../../core/url.ts'
import { absoluteUrl } from '../absolute-url.ts'

/** What the page knows of one of its own calls, and the worker does not. */
export interface PageCall {
  readonly signal?: AbortSignal | null | undefined
  /** Set for an XHR with a body. */
  readonly xhr?: XMLHttpRequest | undefined
}

interface Expected extends PageCall {
  readonly key: string
  /** The mocks that were running when the call was made. */
  readonly mocks: readonly Mock[]
  readonly arrival: Promise<void> | undefined
  forget(): void
}

/**
 * The page's calls of `fetch` and XHR that are on their way through the worker. Browsers tell a
 * worker nothing of aborts, and no header may mark a request, so calls are paired with relayed
 * requests by method, URL and order.
 */
export class PageCalls {
  readonly #mocks: () => readonly Mock[]
  readonly #expected = new Set<Expected>()

  constructor(mocks: () => readonly Mock[]) {
    this.#mocks = mocks
  }

  /** Notes a call. The returned function must be called when the call ends. */
  expect(method: string, given: string, call: PageCall): () => void {
    const href = resolve(given)
    if (!href) return () => {}
    const url = splitUrl(href)
    const mocks = this.#mocks()
    let arrive: (() => void) | undefined
    const isCovered = mocks.some(({ settings }) => settings.covers(url))
    const expected: Expected = {
      ...call,
      key: keyOf(method, href),
      mocks,
      arrival: isCovered ? new Promise((done) => (arrive = done)) : undefined,
      forget: () => {
        this.#expected.delete(expected)
        arrive?.()
      },
    }
    this.#expected.add(expected)
    return expected.forget
  }

  /** The call that made a relayed request, if it was one of the page's. */
  claim(method: string, url: string): (PageCall & { mocks: readonly Mock[] }) | undefined {
    const key = keyOf(method, url)
    for (const expected of this.#expected) {
      if (expected.key !== key) continue
      expected.forget()
      return expected
    }
    return undefined
  }

  /** Resolves once every call that is to be mocked has reached the page, or has ended. */
  async arrived(): Promise<void> {
    await Promise.all([...this.#expected].map(({ arrival }) => arrival))
  }
}

function keyOf(method: string, url: string): string {
  return `${method.toUpperCase()} ${splitUrl(url).href}`
}

function resolve(url: string): string | undefined {
  try {
    const href = absoluteUrl(url)
    return isHttpUrl(href) ? href : undefined
  } catch {
    // The client reports a bad URL itself.
    return undefined
  }
}
