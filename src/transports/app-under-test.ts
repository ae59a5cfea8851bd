// What the transports share whose client is an app in another process or page.
import { Emitter } from '../core/dispatch/events.ts'
import type { Mock } from '../core/dispatch/mock.ts'
import { Exchange } from '../core/exchange/exchange.ts'
import { http } from '../core/handlers/http.ts'
import { editableCopy } from '../core/http/editable-copy.ts'
import { passthrough } from '../core/http/passthrough.ts'
import { toSettings } from '../core/mock/options.ts'
import { withHandlers } from '../core/scope/handler-set.ts'
import { Scope } from '../core/scope/scope.ts'

/**
 * A test's mock, and after it one that stands for those that the app runs in its own page or process.
 * `offer` says whether they have answered. If so, the test's journal has the request as passed on.
 */
export function withAppsMocks(mock: Mock, offer: () => Promise<boolean>): Mock[] {
  // Within the test's scope, so that what fails after the offer still counts there.
  const scope = withHandlers(new Scope(mock.scope()), [http.all(offer, passthrough)])
  const silent = toSettings({ onUnhandledRequest: 'bypass', cookies: false, journal: false })
  const settings = { ...silent, base: mock.settings.base }
  return [mock, { events: new Emitter(), whenStopped: new Set(), scope: () => scope, settings }]
}

/** For a request to the app itself, which handlers may answer but need not. */
export function allowingMisses(mock: Mock): Mock {
  return { ...mock, settings: { ...mock.settings, onUnhandledRequest: 'bypass' } }
}

/**
 * A page needs no CORS headers from a mock. SvelteKit runs the same `load` function on the server
 * and checks for them there, so they are added for a request that names its origin.
 */
export function allowingOrigin(response: Response, exchange: Exchange): Response {
  const origin = exchange.header('origin')
  if (!origin || response.headers.has('access-control-allow-origin')) return response
  const copy = editableCopy(response)
  copy.headers.set('access-control-allow-origin', origin)
  return copy
}
