import { splitSetCookieString } from 'cookie-es'
import type { Exchange } from '../exchange/exchange.ts'
import { unguardHeaders } from '../http/headers.ts'
import type { RequestHandler } from './request-handler.ts'
import type { Attempt } from './route.ts'

/** Runs a handler that msw made, and makes up for what msw's own server or worker would do. */
export async function runForeign(
  handler: RequestHandler,
  exchange: Exchange,
): Promise<Attempt | null> {
  const { request } = exchange
  const cookie = request.headers.get('cookie')
  const resolutionContext = { baseUrl: exchange.url.base }
  const attempt = await handler.run({ request, requestId: exchange.id, resolutionContext })
  if (attempt?.response) revealCookies(attempt.response)
  // Each handler of msw 2 appends the page's cookies to the header, so the header is restored for
  // the next handler.
  else if (cookie !== null) request.headers.set('cookie', cookie)
  return attempt
}

/** A browser drops `Set-Cookie` from a response, so msw keeps it under a symbol. */
function revealCookies(response: Response): void {
  const key = Object.getOwnPropertySymbols(response).find((it) => it.description === 'kSetCookie')
  if (!key || response.headers.has('set-cookie')) return
  unguardHeaders(response, response.headers)
  const hidden = Reflect.get(response, key) as string | string[]
  for (const value of splitSetCookieString(hidden)) response.headers.append('set-cookie', value)
}
