import { coversHost, createCookie } from '../../../core/cookies/cookie.ts'
import { readDocumentCookies } from '../../../core/cookies/document-cookies.ts'
import { abandon, type Ahead } from '../../../core/exchange/network.ts'
import { joinCookieHeader } from '../../../core/http/cookie-header.ts'
import { setCookiesOf } from '../../../core/http/headers.ts'
import { splitUrl } from '../../../core/http/url.ts'
import { HostCall, watchedByBoth, type Host } from '../../bridge/host-call.ts'
import { PATHS } from '../paths.ts'
import type { PageChannel } from './channel.ts'

/** Puts a page's requests for other origins to the handlers in its dev server. */
export function createRelay(channel: PageChannel): Ahead {
  const realFetch = fetch.bind(globalThis)
  const host: Host = {
    token: '',
    name: "the dev server's handlers",
    advice: 'Start the dev server again',
    connect: () => channel.openWire(),
  }

  return async (request, askOwn) => {
    // A worker that the app starts itself comes first, and the dev server is its network.
    const own = await askOwn!()
    // A request to the dev server meets the handlers when it arrives there.
    if (own.type !== 'pass' || splitUrl(request.url).origin === location.origin) return own
    const { destination = '', credentials = 'same-origin' } = request
    const pairs = credentials === 'include' ? readDocumentCookies()?.pairs : undefined
    const page = { destination, credentials, cookies: joinCookieHeader(pairs ?? []) }
    const verdict = await new HostCall(host, request, { page }).verdict()
    if (verdict.type === 'pass') return watchedByBoth(verdict, own)
    abandon(own)
    const cookies = verdict.type === 'respond' ? forThisHost(verdict.response, request.url) : []
    if (cookies.length > 0)
      await realFetch(location.origin + PATHS.cookies, {
        method: 'POST',
        body: JSON.stringify(cookies),
      }).catch(() => {})
    return verdict
  }
}

/** Cookies ignore ports, so those of an API on `localhost:4000` go to the app's server too. */
function forThisHost({ headers }: Response, url: string): string[] {
  return setCookiesOf(headers).flatMap((text) => {
    const cookie = createCookie(text, splitUrl(url))
    const isForThisHost = cookie && coversHost(cookie, splitUrl(location.href))
    return isForThisHost ? `${text}; Path=${cookie.path}` : []
  })
}
