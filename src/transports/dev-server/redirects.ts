// A page's request to the dev server does not pass the worker, and so neither does a redirect that
// answers it. A mocked redirect to another origin therefore leads back here, to the handlers.
import type { IncomingMessage } from 'node:http'
import { willPass } from '../../core/dispatch/forecast.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { abandon } from '../../core/exchange/network.ts'
import { editableCopy } from '../../core/http/editable-copy.ts'
import type { Ask } from '../node/caller.ts'
import type { Call } from '../node/http1/exchange.ts'
import { isRedirectStatus } from '../redirect.ts'
import { setHeaders } from './own-origin.ts'
import { tunnelTo } from './page-sockets.ts'
import { PATHS } from './paths.ts'

const TEMPORARY_REDIRECT = 307

export class Redirects {
  /** Without it, any site could put a URL of its choice to the handlers, by way of an image. */
  readonly #key = crypto.randomUUID()

  /** Has the mocked redirects that `ask` gives to a page of `origin` lead back here. */
  leadingBack(ask: Ask, mock: Mock, origin: string): Ask {
    return async (request, decide) => {
      const verdict = await ask(request, decide)
      if (verdict.type !== 'respond' || !isRedirectStatus(verdict.response.status)) return verdict
      const location = verdict.response.headers.get('location')
      if (location === null || !URL.canParse(location, request.url)) return verdict
      const { href, origin: nextOrigin } = new URL(location, request.url)
      const isDirect =
        nextOrigin === origin || ['GET', request.method].every((it) => willPass([mock], it, href))
      const query = new URLSearchParams({ url: href, key: this.#key })
      const response = editableCopy(verdict.response)
      response.headers.set('location', isDirect ? href : `${PATHS.redirect}?${query}`)
      return { ...verdict, response }
    }
  }

  /** Answers a browser that has followed such a redirect. For any other request it gives nothing. */
  follow(url: URL, incoming: IncomingMessage, mock: Mock): Omit<Call, 'method'> | undefined {
    const href = url.searchParams.get('url') ?? ''
    if (url.searchParams.get('key') !== this.#key || !URL.canParse(href)) return undefined
    const target = new URL(href)
    // A browser drops it on the way to another origin.
    setHeaders(incoming, { authorization: null })
    const call = tunnelTo(target, mock, incoming, url)
    const ask = this.leadingBack(call.ask, mock, url.origin)
    return {
      ...call,
      async ask(request, decide) {
        const verdict = await ask(request, decide)
        if (verdict.type === 'pass') {
          abandon(verdict)
          return { type: 'respond', response: Response.redirect(href, TEMPORARY_REDIRECT) }
        }
        if (verdict.type === 'fail' || target.hostname === url.hostname) return verdict
        // The browser would take these for the app's own. The mock's jar has them already.
        const response = editableCopy(verdict.response)
        response.headers.delete('set-cookie')
        return { ...verdict, response }
      },
    }
  }
}
