import type { Route } from '@playwright/test'
import { isStream } from '../../core/http/body.ts'
import { discardBody } from '../../core/http/response-copy.ts'
import { statusTextOf } from '../../core/http/status-text.ts'
import { linesOf } from '../node/mocked-message.ts'
import { toRecord, type HeaderLines } from '../node/raw-headers.ts'
import type { BrowserRequest } from './browser-request.ts'
import { eventsOf } from './event-feed.ts'
import type { Feeds } from './feeds.ts'
import type { PageLink } from './page-link.ts'
import type { Amendments, PageEvent } from './page/protocol.ts'
import { bodyOf, decodedBodyOf, readToEnd } from './response-body.ts'

/** A route, with the request that it was made for and the means to reach its page. */
export interface Routed {
  readonly route: Route
  readonly request: BrowserRequest
  readonly link: PageLink
  readonly feeds: Feeds
}

/** Answers a route. `redirectedTo` is the URL that the response is really from. */
export async function deliver(
  routed: Routed,
  response: Response,
  redirectedTo?: string,
): Promise<void> {
  const { route, request, link, feeds } = routed
  const { status, statusText } = response
  checkDeliverable(routed, status)
  const isHead = request.method === 'HEAD'
  if (isHead) discardBody(response)
  const lines = linesOf(response.headers).filter(([name]) => isHead || !FRAMING.test(name))
  if (isEventSource(route, response)) return deliverEvents(routed, lines, decodedBodyOf(response))
  let body = isHead ? '' : await bodyOf(response)

  const needsPage = isStream(body) || redirectedTo || statusText !== statusTextOf(status)
  if (needsPage && (await redirectModeOf(routed))) {
    const feed = isStream(body) ? feeds.add(request.fields.frame, body) : undefined
    if (feed) request.onAbort(() => feeds.cancel(feed))
    if (feed) body = ''
    const amendments: Amendments = { feed, url: redirectedTo, statusText }
    lines.push([link.name, encodeURIComponent(JSON.stringify(amendments))])
  }
  const whole = isStream(body)
    ? await readToEnd(body, (listener) => request.onAbort(listener)).catch(() => undefined)
    : body
  // A body that breaks off is a network error, as it is from a real server.
  if (whole === undefined) return route.abort()
  await route.fulfill({ status, headers: headersOf(lines, routed), body: whole })
}

/** Once Playwright has refused to fulfil a route, it will not abort it either, and the request hangs. */
function checkDeliverable({ request }: Routed, status: number): void {
  const engine = request.fields.frame?.page().context().browser()?.browserType().name()
  if (engine !== 'webkit' || status < 300 || status >= 400) return
  throw new Error(
    `its WebKit refuses to answer with the status ${status}. Mock the address that the redirect leads to, or run this test in another browser.`,
  )
}

/** Undefined unless it is a call of the page's own `fetch`. */
export async function redirectModeOf({
  route,
  request,
  link,
}: Routed): Promise<RequestRedirect | undefined> {
  // A page that is blocked in a synchronous XHR could not answer.
  if (route.request().resourceType() !== 'fetch') return undefined
  return link.call(request.fields.frame, 'redirectModeOf', request.url)
}

async function deliverEvents(
  routed: Routed,
  lines: HeaderLines,
  body: ReadableStream<Uint8Array>,
): Promise<void> {
  const { route, request, link, feeds } = routed
  const { frame } = request.fields
  const fulfill = (text: string | Buffer): Promise<void> =>
    route.fulfill({ headers: headersOf(lines, routed), body: text })
  let end!: (epilogue: string) => void
  const ended = new Promise<string>((resolve) => (end = resolve))
  const feed = feeds.add(frame, eventsOf(body, request.header('last-event-id') ?? '', end))
  request.onAbort(() => (feeds.cancel(feed), end('')))
  if (await link.call(frame, 'feedEventSource', request.url, feed)) return fulfill(await ended)

  // It is in a worker, which gets the events when they have all been sent.
  let text = ''
  const next = (): Promise<unknown> => feeds.read(feed).catch(() => end(''))
  for (let event; (event = (await next()) as PageEvent | null);) {
    text += `event: ${event.type}\nid: ${event.lastEventId}\n${event.data.replace(/^/gm, 'data: ')}\n\n`
  }
  return fulfill(text + (await ended))
}

/** Playwright works these out for the body that it is given. */
const FRAMING = /^(content-length|transfer-encoding)$/

function isEventSource(route: Route, { status, headers }: Response): boolean {
  const hasEvents =
    status === 200 && /^text\/event-stream\b/i.test(headers.get('content-type') ?? '')
  return hasEvents && route.request().resourceType() === 'eventsource'
}

/** As behind a Service Worker, a page can read every header of a mocked response. */
function headersOf(lines: HeaderLines, { request }: Routed): Record<string, string> {
  const names = lines.map(([name]) => name)
  const isCrossOrigin =
    (request.header('origin') ?? '') !== '' &&
    !request.url.startsWith(`${request.header('origin')}/`)
  const exposed: HeaderLines =
    isCrossOrigin && names.length > 0 ? [['access-control-expose-headers', names.join(', ')]] : []
  const fields = Object.entries(toRecord([...lines, ...exposed]))
  return Object.fromEntries(
    fields.map(([name, value]) => [name, [value].flat().join(name === 'set-cookie' ? '\n' : ', ')]),
  )
}
