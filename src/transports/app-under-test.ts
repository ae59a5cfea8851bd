// What the transports share whose client is an app in another process or page.
import { CookieJar } from '../core/cookies/cookie-jar.ts'
import { Emitter } from '../core/events.ts'
import { HandlerStack } from '../core/handler-stack.ts'
import { http } from '../core/handlers/http.ts'
import type { Mock } from '../core/mock.ts'
import { passthrough } from '../core/passthrough.ts'
import { Scope } from '../core/scope.ts'
import { toSettings } from '../core/settings.ts'

/**
 * A test's mock, and after it one that stands for those that the app runs in its own page or process.
 * `offer` says whether they have answered. If so, the test's journal has the request as passed on.
 */
export function withAppsMocks(mock: Mock, offer: () => Promise<boolean>): Mock[] {
  // Within the test's scope, so that what fails after the offer still counts there.
  const handlers = new HandlerStack([http.all(offer, passthrough)])
  const scope = new Scope(handlers, new CookieJar(), mock.scope())
  const silent = toSettings({ onUnhandledRequest: 'bypass', cookies: false, journal: false })
  const settings = { ...silent, base: mock.settings.base }
  return [mock, { events: new Emitter(), whenStopped: new Set(), scope: () => scope, settings }]
}

/** For a request to the app itself, which handlers may answer but need not. */
export function allowingMisses(mock: Mock): Mock {
  return { ...mock, settings: { ...mock.settings, onUnhandledRequest: 'bypass' } }
}
