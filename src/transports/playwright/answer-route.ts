import { candidatesFor, type Mock } from '../../core/dispatch/mock.ts'
import type { Fail, Verdict } from '../../core/exchange/network.ts'
import { splitUrl } from '../../core/http/url.ts'
import { redirectOf } from '../redirect.ts'
import type { BrowserRequest } from './browser-request.ts'
import { deliver, redirectModeOf, type Routed } from './deliver.ts'
import { passOn } from './pass-on.ts'
import { followRedirects, refreshTo, type Followed } from './redirects.ts'

type Ask = (request: BrowserRequest) => Promise<Verdict>

const ERROR_CODES: Record<NonNullable<Fail['fault']>, string> = {
  refused: 'connectionrefused',
  reset: 'connectionreset',
  timeout: 'timedout',
  dns: 'namenotresolved',
}

/** Carries out the handlers' verdict on a route's request. `ask` is for where a redirect leads. */
export async function answerRoute(
  routed: Routed,
  first: Verdict,
  mock: Mock,
  ask: Ask,
): Promise<void> {
  // A redirect that leads nowhere is a network error, as it is from a real server.
  const { verdict, url } = await follow(routed, first, mock, ask).catch((): Followed => ({
    verdict: { type: 'fail' },
  }))
  if (verdict.type === 'pass') return passOn(routed.route, verdict)
  if (verdict.type === 'respond') return deliver(routed, verdict.response, url)
  await routed.route.abort(verdict.fault && ERROR_CODES[verdict.fault])
}

async function follow(routed: Routed, verdict: Verdict, mock: Mock, ask: Ask): Promise<Followed> {
  const { route, request } = routed
  const redirect = verdict.type === 'respond' && redirectOf(request, verdict.response)
  if (!redirect) return { verdict }

  if (route.request().isNavigationRequest()) {
    const { address } = splitUrl(redirect.url)
    const mayBeMocked = candidatesFor(mock, address).length > 0
    if (!mayBeMocked || redirect.method !== 'GET') return { verdict }
    return { verdict: { type: 'respond', response: refreshTo(redirect.url, verdict.response) } }
  }
  const mode = (await redirectModeOf(routed)) ?? 'follow'
  return mode === 'follow' ? followRedirects(request, verdict.response, ask) : { verdict }
}
