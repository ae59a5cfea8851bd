import type { Request, Route } from '@playwright/test'
import { StandinError } from '../../core/base/errors.ts'
import type { Target } from './page-link.ts'

/** Playwright tries the newest route first, and has no public way to add one that comes last. */
interface RouteLists {
  readonly _routes?: Array<{ readonly handler?: unknown }>
  readonly _webSocketRoutes?: Array<{ matches?(url: string): boolean }>
}

/** The routes that were there before a mock's. What one of them takes is no miss. */
export class EarlierRoutes {
  readonly #target: Target & RouteLists
  readonly #socketRoutes: NonNullable<RouteLists['_webSocketRoutes']>
  readonly #offers = new WeakMap<Request, (route: Route) => void>()
  #isWatching = false

  constructor(target: Target) {
    this.#target = target
    this.#socketRoutes = Array.from(this.#target._webSocketRoutes ?? [])
  }

  /** Whether `offer()` may be called. */
  get isWatching(): boolean {
    return this.#isWatching
  }

  /** Puts a route behind them, if there are any, which gets what they all leave. */
  async watch(): Promise<void> {
    const { _webSocketRoutes: socketRoutes } = this.#target
    if (!Array.isArray(socketRoutes) || socketRoutes.some(({ matches }) => !matches)) {
      throw unknownList('WebSocket routes')
    }
    // Even if there seem to be none: finding this route is what proves that the list is the real one.
    await this.#target.route('**/*', this.#onLeft)
    const routes = Array.isArray(this.#target._routes) ? this.#target._routes : []
    const isListed = routes[0]?.handler === this.#onLeft
    this.#isWatching = isListed && routes.length > 1
    if (this.#isWatching) routes.push(routes.shift()!)
    else await this.stop()
    if (!isListed) throw unknownList('routes')
  }

  /** Gives the route back if none of them takes it. */
  async offer(route: Route): Promise<Route | undefined> {
    const request = route.request()
    const left = new Promise<Route>((resolve) => this.#offers.set(request, resolve))
    await route.fallback()
    // It rejects if the page closes.
    const ended = request.response().catch(() => {})
    return Promise.race([left, ended.then(() => undefined)])
  }

  takesSocket(url: URL): boolean {
    return this.#socketRoutes.some((route) => route.matches?.(url.href))
  }

  async stop(): Promise<void> {
    await this.#target.unroute('**/*', this.#onLeft)
  }

  readonly #onLeft = (route: Route): void => {
    const giveBack = this.#offers.get(route.request())
    if (giveBack) giveBack(route)
    else route.fallback().catch(() => {})
  }
}

function unknownList(name: string): StandinError {
  return new StandinError(
    'ERR_STANDIN_BROKEN_HOOK',
    `This version of Playwright does not keep its ${name} where standin looks for them, so a request that one of yours takes cannot be told from a miss. Update standin, use an earlier Playwright, or set onUnhandledRequest: "bypass".`,
  )
}
