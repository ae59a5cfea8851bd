// Playwright shows no route the request that follows a redirect. Left to the browser, a mocked
// redirect to a mocked URL would go to the real network, so it is followed here.
import type { Verdict } from '../../core/exchange/network.ts'
import { joinCookieHeader, splitCookieHeader } from '../../core/http/cookie-header.ts'
import { setCookiesOf } from '../../core/http/headers.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { discardBody, withBody } from '../../core/http/response-copy.ts'
import { splitUrl } from '../../core/http/url.ts'
import type { HeaderLines } from '../node/raw-headers.ts'
import { MAX_REDIRECTS, redirectOf, type Redirect } from '../redirect.ts'
import { BrowserRequest } from './browser-request.ts'

export interface Followed {
  readonly verdict: Verdict
  /** Set if the verdict is on another URL than the one asked for. */
  readonly url?: string
}

/** `response` is the handlers' answer to `first`. */
export async function followRedirects(
  first: BrowserRequest,
  response: Response,
  ask: (request: BrowserRequest) => Promise<Verdict>,
): Promise<Followed> {
  const cookies: string[] = []
  let request = first
  for (let count = 0; count <= MAX_REDIRECTS; count++) {
    // The browser takes them all for the first URL's.
    if (splitUrl(request.url).origin === splitUrl(first.url).origin) {
      cookies.push(...setCookiesOf(response.headers))
    }
    const redirect = redirectOf(request, response)
    if (!redirect) return { verdict: respondWith(response, cookies), url: request.url }
    discardBody(response)
    const next = (request = requestAfter(request, redirect, response))
    first.onAbort(() => next.abort())

    const verdict = await ask(request)
    if (verdict.type === 'fail') return { verdict }
    if (verdict.type === 'pass') {
      verdict.observe?.()
      const status = request.method === first.method ? 307 : 303
      return { verdict: respondWith(HttpResponse.redirect(request.url, status), cookies) }
    }
    response = verdict.response
  }
  discardBody(response)
  return { verdict: { type: 'fail' } }
}

/** A page that goes on to `url` by a navigation of its own, which routes do see. */
export function refreshTo(url: string, redirect: Response): Response {
  discardBody(redirect)
  const cookies = setCookiesOf(redirect.headers).map((it): [string, string] => ['set-cookie', it])
  return HttpResponse.html('', { headers: [['refresh', `0; url=${url}`], ...cookies] })
}

function respondWith(response: Response, cookies: readonly string[]): Verdict {
  const copy = withBody(response, response.body)
  copy.headers.delete('set-cookie')
  for (const cookie of cookies) copy.headers.append('set-cookie', cookie)
  return { type: 'respond', response: copy }
}

function requestAfter(
  { fields }: BrowserRequest,
  redirect: Redirect,
  response: Response,
): BrowserRequest {
  const { url, method, keepsBody, droppedHeaders } = redirect
  // The jar has the new values, but those that a client sends would outrank them.
  const replaced = setCookiesOf(response.headers).map((cookie) => cookie.split('=')[0]!.trim())
  const withoutReplaced = (cookies: string): string =>
    joinCookieHeader(splitCookieHeader(cookies).filter(({ name }) => !replaced.includes(name)))
  const lines: HeaderLines = fields.lines
    .filter(([name]) => !droppedHeaders.includes(name))
    .map(([name, value]) => [name, name === 'cookie' ? withoutReplaced(value) : value])
  const body = keepsBody ? fields.body : undefined
  return new BrowserRequest({ ...fields, method, url: splitUrl(url).href, lines, body })
}
