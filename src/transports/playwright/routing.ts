import type { BrowserContext, Frame, Page, Request, Route } from '@playwright/test'
import { dispatch } from '../../core/dispatch/dispatch.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import type { Verdict } from '../../core/exchange/network.ts'
import { unansweredIn } from '../../core/holding/holds.ts'
import { isHttpUrl, splitUrl } from '../../core/http/url.ts'
import { handlersOf } from '../../core/scope/handler-set.ts'
import { noteStarted } from '../../core/state/current-mock.ts'
import { hasSocketHandler, mocksCovering } from '../../protocols/websocket/arrival.ts'
import { allowingMisses, withAppsMocks } from '../app-under-test.ts'
import { answerRoute } from './answer-route.ts'
import { AppServers } from './app-servers.ts'
import { arrivalsIn } from './arrivals.ts'
import { beforeClose } from './before-close.ts'
import { BrowserCookies } from './browser-cookies.ts'
import { BrowserRequest, fieldsOf, type RequestFields } from './browser-request.ts'
import { EarlierRoutes } from './earlier-routes.ts'
import { Feeds } from './feeds.ts'
import { PageAsks } from './page-asks.ts'
import { frameOf, PageLink, type Target } from './page-link.ts'
import type { TestCalls } from './page/protocol.ts'
import { passOn, reportResponse } from './pass-on.ts'
import { answerSocket } from './sockets.ts'
import { reportUndelivered } from './undelivered.ts'

export interface RoutingOptions {
  /** Where the app is, if that is known before it is opened. */
  readonly appUrl: string | undefined
  /** Whether the handlers are to see a request. */
  shows(request: Request): boolean
  /** Hears of each address that a tab is sent to. */
  onNavigation(url: string): void
}

/** Brings the requests of a browser context, or of one page, to a mock. */
export class Routing {
  readonly #mock: Mock
  readonly #target: Target
  readonly #context: BrowserContext
  readonly #options: RoutingOptions
  readonly #servers: AppServers
  readonly #earlier: EarlierRoutes
  readonly #cookies: BrowserCookies
  readonly #link = new PageLink()
  readonly #feeds = new Feeds()
  readonly #unsettled = new Set<Route>()
  readonly #pending = new Map<Request, BrowserRequest>()
  readonly #asks = new PageAsks(this.#feeds, async (request, offer) => {
    await this.#cookies.dropStale()
    if (this.#state === 'refusing') return { type: 'fail' }
    const mocks = withAppsMocks(this.#mockFor(request.fields), offer)
    const isShown = this.#state === 'mocking'
    return dispatch(isShown ? mocks : mocks.slice(1), request)
  })
  #state: 'mocking' | 'refusing' | 'closed' = 'mocking'
  #noteStopped: (() => void) | undefined

  constructor(mock: Mock, target: Target, options: RoutingOptions) {
    this.#mock = mock
    this.#target = target
    this.#context = 'context' in target ? target.context() : target
    this.#options = options
    this.#servers = new AppServers(mock, this.#context)
    this.#earlier = new EarlierRoutes(target)
    this.#cookies = new BrowserCookies(mock, this.#context)
  }

  async start(): Promise<void> {
    const target = this.#target
    const { appUrl } = this.#options
    // First, so that nothing has been set up if it throws.
    if (mindsMisses(this.#mock)) await this.#earlier.watch()
    this.#noteStopped = noteStarted(this.#mock)
    this.#context.on('requestfailed', this.#onFailed).on('page', this.#watch)
    this.#context.pages().forEach(this.#watch)
    ;(target as Page).once('close', () => this.refuse())
    beforeClose(this.#context, () => this.#abortRoutes(() => true))
    await this.#link.install(target, (frame) => this.#callsFor(frame))
    await target.route('**/*', this.#onRoute)
    await target.routeWebSocket(
      (url) => this.#wantsSocket(url),
      (route) =>
        this.#state === 'mocking'
          ? answerSocket(this.#mockFor({ url: route.url() }), route)
          : route.close(),
    )
    if (appUrl) await this.#servers.join(appUrl)
  }

  arrivals(): Promise<void> {
    const pages = 'pages' in this.#target ? this.#target.pages() : [this.#target]
    const frames = (): Frame[] => pages.flatMap((page) => page.frames())
    return arrivalsIn(frames, this.#link, () => unansweredIn(this.#mock.scope()))
  }

  /** Ends what is under way, and lets nothing more out. The journal stays, to be asked about. */
  refuse(): void {
    if (this.#state !== 'mocking') return
    this.#state = 'refusing'
    this.#noteStopped?.()
    this.#servers.close()
    this.#drop(() => true)
    const scope = this.#mock.scope()
    scope.halt('mocking has ended')
    void handlersOf(scope).dispose()
  }

  /** Leaves the target to its other routes and to the network. */
  async close(): Promise<void> {
    this.refuse()
    await this.#abortRoutes(() => true)
    this.#state = 'closed'
    this.#context.off('requestfailed', this.#onFailed).off('page', this.#watch)
    // These fail if the target has been closed, and then there is nothing to undo.
    await Promise.allSettled([
      this.#target.unroute('**/*', this.#onRoute),
      this.#earlier.stop(),
      this.#servers.removeCookie(),
    ])
  }

  /** A request that is still unanswered when its route or its page goes away is sent to the network. */
  #abortRoutes(isGoing: (frame: Frame | undefined) => boolean): Promise<unknown> {
    const routes = [...this.#unsettled].filter((route) => isGoing(frameOf(route.request())))
    for (const route of routes) this.#unsettled.delete(route)
    return Promise.allSettled(routes.map((route) => route.abort()))
  }

  /** It returns at once, because Playwright tries no other route until it has. */
  readonly #onRoute = (route: Route): void => void this.#settle(route)

  async #settle(route: Route): Promise<void> {
    this.#unsettled.add(route)
    try {
      await this.#route(route)
    } catch (error) {
      const request = route.request()
      const isGivenUp =
        this.#state !== 'mocking' ||
        !this.#unsettled.has(route) ||
        request.failure() !== null ||
        this.#pending.get(request)?.isAborted ||
        frameOf(request)?.isDetached() ||
        frameOf(request)?.page().isClosed()
      if (!isGivenUp) reportUndelivered(this.#mock, request.method(), request.url(), error)
      // It must not go on to the network. This fails only if it has been ended already.
      await route.abort().catch(() => {})
    } finally {
      this.#unsettled.delete(route)
      this.#pending.delete(route.request())
    }
  }

  async #route(route: Route): Promise<void> {
    const original = route.request()
    const url = original.url()
    if (!isHttpUrl(url) || isStandinsOwn(url) || this.#state === 'closed') return route.fallback()
    const request = new BrowserRequest(await fieldsOf(original, this.#link, this.#servers.has(url)))
    this.#pending.set(original, request)
    if (original.failure()) request.abort()
    if (original.isNavigationRequest()) this.#options.onNavigation(url)
    if (original.isNavigationRequest() || this.#servers.has(url)) {
      await this.#servers.join(url, request.fields.lines.find(([name]) => name === 'cookie')?.[1])
    }
    if (this.#state !== 'mocking') return route.abort()

    const passed = this.#asks.takePass(request.method, url)
    if (passed) return passOn(route, passed)
    if (!this.#options.shows(original)) return route.fallback()
    return this.#cookies.during(request, () => this.#answer(route, request))
  }

  async #answer(route: Route, request: BrowserRequest): Promise<void> {
    if (this.#state !== 'mocking') return route.abort()
    const { verdict, held } = await this.#decide(route, request)
    if (!held) return verdict.type === 'pass' ? reportResponse(route.request(), verdict) : undefined
    const routed = { route: held, request, link: this.#link, feeds: this.#feeds }
    return answerRoute(routed, verdict, this.#mock, (hop) =>
      dispatch([this.#mockFor(hop.fields)], hop),
    )
  }

  /** `held` is the route to answer, unless an earlier one has taken the request. */
  async #decide(
    route: Route,
    request: BrowserRequest,
  ): Promise<{ verdict: Verdict; held: Route | undefined }> {
    const mock = this.#mockFor(request.fields)
    let held: Promise<Route | undefined> = Promise.resolve(route)
    const offer = async (): Promise<boolean> => !(await (held = this.#earlier.offer(route)))
    const asksRoutes = this.#earlier.isWatching && mindsMisses(mock)
    const verdict = await dispatch(asksRoutes ? withAppsMocks(mock, offer) : [mock], request)
    return { verdict, held: await held }
  }

  /** Pages and their own files are no misses, and nor is a call to a server whose own calls are mocked. */
  #mockFor({
    url,
    destination,
    frame,
    sendsCookies = true,
  }: Partial<RequestFields> & { url: string }): Mock {
    const isOwnFile = destination && splitUrl(url).origin === splitUrl(frame?.url() ?? '').origin
    // Without the cookie, the server cannot tell whose request it is, and its calls would go out.
    const isOwned = sendsCookies && this.#servers.has(url)
    return destination === 'document' || isOwnFile || isOwned
      ? allowingMisses(this.#mock)
      : this.#mock
  }

  /** A socket that is not wanted is left to the routes that were added earlier. */
  #wantsSocket(url: URL): boolean {
    if (this.#state !== 'mocking') return this.#state === 'refusing'
    if (isStandinsOwn(url.href)) return false
    const [mock] = mocksCovering([this.#mockFor({ url: url.href })], url.href)
    if (!mock) return false
    return hasSocketHandler(mock, url) || (mindsMisses(mock) && !this.#earlier.takesSocket(url))
  }

  #callsFor(frame: Frame): TestCalls {
    return {
      greet: async () => this.#leave((other) => other === frame),
      read: (feed) => this.#feeds.read(feed),
      cancel: async (feed) => this.#feeds.cancel(feed),
      ask: (id, request) => this.#asks.ask(id, request, frame),
      answer: (id, isTaken) => this.#asks.answer(id, isTaken),
      end: async (id) => this.#asks.end(id),
      takesSocket: async (url) =>
        this.#state === 'mocking' && hasSocketHandler(this.#mock, new URL(url)),
    }
  }

  readonly #onFailed = (request: Request): void => this.#pending.get(request)?.abort()

  readonly #watch = (page: Page): void => {
    const isInPage = (frame: Frame | undefined): boolean => frame?.page() === page
    beforeClose(page, () => this.#abortRoutes(isInPage))
    page.on('close', () => this.#drop(isInPage))
    page.on('framedetached', (detached) => this.#drop((frame) => frame === detached))
  }

  /** Ends what the documents in some frames were being sent outside any route. */
  #leave(isGone: (frame: Frame | undefined) => boolean): void {
    this.#feeds.cancelWhere(isGone)
    this.#asks.endWhere(isGone)
  }

  /** Playwright reports no failure for the requests of a page that closes. */
  #drop(isGone: (frame: Frame | undefined) => boolean): void {
    this.#leave(isGone)
    for (const request of this.#pending.values()) if (isGone(request.fields.frame)) request.abort()
  }
}

/** What the script that standin adds to a dev server's pages asks of that server. */
function isStandinsOwn(url: string): boolean {
  return splitUrl(url).pathname.startsWith('/__standin/')
}

function mindsMisses({ settings }: Mock): boolean {
  return settings.onUnhandledRequest !== 'bypass'
}
