// A request to the dev server's own origin comes there by itself, with the browser's real cookies.
// The handlers get it first, and the framework gets whatever they leave.
import type { IncomingMessage } from 'node:http'
import type { Server, Socket } from 'node:net'
import { appliesTo } from '../../core/cookies/cookie.ts'
import { jarOf } from '../../core/cookies/cookie-jar.ts'
import { dispatch } from '../../core/dispatch/dispatch.ts'
import { willPass } from '../../core/dispatch/forecast.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { bypassEdits } from '../../core/http/bypass.ts'
import { splitCookieHeader } from '../../core/http/cookie-header.ts'
import { splitUrl } from '../../core/http/url.ts'
import { hasSocketHandler } from '../../protocols/websocket/arrival.ts'
import { toSocketUrl } from '../../protocols/websocket/socket-url.ts'
import { withAppsMocks } from '../app-under-test.ts'
import { builtin } from '../node/builtins.ts'
import type { Ask } from '../node/caller.ts'
import { unhooked } from '../node/http1/client-request-hook.ts'
import type { Call } from '../node/http1/exchange.ts'
import { ParsedRequest } from '../node/parsed-request.ts'
import { editLines, toLines, toRecord } from '../node/raw-headers.ts'
import { isWebSocketHandshake } from '../node/websocket/upgrade.ts'

/** Marks a request that the handlers have let through, on its second way into the server. */
const PASSED = 'x-standin-passed'

/** A wildcard handler must not keep the app from loading. */
const APPS_OWN_FILES = /script|worker|worklet|style|font|json|manifest/

export function isNavigation(incoming: IncomingMessage): boolean {
  return /^(document|i?frame)$/.test(destinationOf(incoming))
}

export function isFromBrowser({ headers }: IncomingMessage): boolean {
  return headers['user-agent']?.startsWith('Mozilla/') ?? false
}

/** Whether a handler might want the request. If not, the framework gets it untouched. */
export function mightAnswer(mock: Mock, url: URL, incoming: IncomingMessage): boolean {
  if (isWebSocketHandshake(incoming)) return hasSocketHandler(mock, new URL(toSocketUrl(url.href)))
  if ('upgrade' in incoming.headers || APPS_OWN_FILES.test(destinationOf(incoming))) return false
  return !willPass([mock], incoming.method!, url.href)
}

/** `socket` is the client's connection to the dev server. */
export function ownOriginCall(
  mock: Mock,
  url: URL,
  incoming: IncomingMessage,
  socket: Socket,
): Omit<Call, 'method'> {
  // The app's own server is no real back end, so what goes on to it is no miss.
  const mocks = withAppsMocks(mock, async () => true)
  const address = (socket as { server?: Server }).server?.address()
  const ownPort =
    typeof address === 'string'
      ? { socketPath: address }
      : { host: socket.localAddress, port: socket.localPort }
  return {
    origin: url.origin,
    ask: isFromBrowser(incoming)
      ? askAsPage(mocks, destinationOf(incoming))
      : (request, decide = dispatch) => decide(mocks, request),
    startReal: ({ method, path, lines }) =>
      unhooked(() =>
        builtin('encrypted' in socket ? 'https' : 'http').request({
          ...ownPort,
          method,
          path,
          headers: toRecord([...lines, [PASSED, 'true']]),
          agent: false,
          // It is this very server, whose certificate is often self-signed.
          rejectUnauthorized: false,
        }),
      ),
  }
}

/** Says whether the request had that mark or the one of `bypass()`. */
export function takePassedMark(incoming: IncomingMessage): boolean {
  const bypassed = bypassEdits(incoming.headers.accept ?? null)
  if (!bypassed && !(PASSED in incoming.headers)) return false
  setHeaders(incoming, { [PASSED]: null, ...Object.fromEntries(bypassed ?? []) })
  return true
}

/** Changes a request's headers in each form in which a framework may read them. */
export function setHeaders(incoming: IncomingMessage, values: Record<string, string | null>): void {
  const edits = new Map(Object.entries(values))
  // These two first: Node derives them from as many raw lines as it has counted.
  const { headers, headersDistinct = {}, rawHeaders } = incoming
  for (const [name, value] of edits) {
    delete headers[name]
    delete headersDistinct[name]
    if (value !== null) [headers[name], headersDistinct[name]] = [value, [value]]
  }
  rawHeaders.splice(0, Infinity, ...editLines(toLines(rawHeaders), edits).flat())
}

export function askAsPage(mocks: readonly Mock[], destination: string): Ask {
  return (request, decide = dispatch) => {
    if (request instanceof ParsedRequest) request.markAsFromPage(destination)
    return decide(mocks, request)
  }
}

/** The app's server may have cleared a mocked cookie in the browser, as on signing out. */
export function forgetClearedCookies(mock: Mock, url: URL, { headers }: IncomingMessage): void {
  const jar = jarOf(mock.scope())
  const sent = splitCookieHeader(headers.cookie ?? '').map(({ name }) => name)
  const page = splitUrl(url.href)
  jar.remove(jar.list().filter((it) => appliesTo(it, page) && !sent.includes(it.name)))
}

function destinationOf({ headers }: IncomingMessage): string {
  // Browsers send the header only to a secure origin, which a phone on the network does not have.
  const guess = headers.accept?.startsWith('text/html') ? 'document' : 'empty'
  const destination = String(headers['sec-fetch-dest'] ?? guess)
  // A navigation that a Service Worker hands on has lost its destination.
  const isHandedOn = destination === 'empty' && 'upgrade-insecure-requests' in headers
  return isHandedOn ? 'document' : destination === 'empty' ? '' : destination
}
