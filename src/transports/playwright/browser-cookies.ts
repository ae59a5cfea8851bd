import type { BrowserContext } from '@playwright/test'
import { jarOf } from '../../core/cookies/cookie-jar.ts'
import { coversHost, type Cookie } from '../../core/cookies/cookie.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { splitUrl } from '../../core/http/url.ts'
import type { BrowserRequest } from './browser-request.ts'

/**
 * A mocked cookie goes to the browser and to the mock's jar, which is there for those that a browser
 * refuses, as from another site. Once the browser has taken one, it alone decides when that ends.
 */
export class BrowserCookies {
  readonly #mock: Mock
  readonly #context: BrowserContext
  readonly #taken = new WeakSet<Cookie>()

  constructor(mock: Mock, context: BrowserContext) {
    this.#mock = mock
    this.#context = context
  }

  /** Takes out of the jar what a real server, a script or the test has since cleared or changed. */
  async dropStale(): Promise<void> {
    const jar = jarOf(this.#mock.scope())
    const stored = jar.list()
    if (stored.length === 0) return
    const takenBefore = stored.filter((cookie) => this.#taken.has(cookie))
    const held = new Set((await this.#context.cookies()).map(keyOf))
    for (const cookie of stored) if (held.has(keyOf(cookie))) this.#taken.add(cookie)
    jar.remove(takenBefore.filter((cookie) => !held.has(keyOf(cookie))))
  }

  /** Runs the answering of a request. A browser takes the cookies that a page's own host sets. */
  async during(request: BrowserRequest, answer: () => Promise<void>): Promise<void> {
    const jar = jarOf(this.#mock.scope())
    await this.dropStale()
    const before = jar.list()
    await answer()
    const { url, destination, frame } = request.fields
    const page = splitUrl(destination === 'document' ? url : (frame?.page().url() ?? ''))
    for (const cookie of jar.list()) {
      const isOwn = coversHost(cookie, page) && coversHost(cookie, splitUrl(url))
      if (isOwn && !before.includes(cookie)) this.#taken.add(cookie)
    }
  }
}

function keyOf({
  name,
  value,
  domain,
  path,
}: Pick<Cookie, 'name' | 'value' | 'domain' | 'path'>): string {
  return JSON.stringify([name, value, domain.replace(/^\./, ''), path])
}
