import type { Request, Route } from '@playwright/test'
import type { Target } from './page-link.ts'

/**
 * Playwright tries the newest route first, and has no public way to add one that comes last.
 * If these lists are ever renamed, a strict mock refuses a miss without asking the earlier routes.
 */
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
    this.#socketRoutes = [...(this.#target._webSocketRoutes ?? [])]
  }

  /** Whether `offer()` may be called. */
  get isWatching(): boolean {
    return this.#isWatching
  }

  /** Puts a route behind them, if there are any, which gets what they all leave. */
  async watch(): Promise<void> {
    if (!this.#target._routes?.length) return
    await this.#target.route('**/*', this.#onLeft)
    const routes = this.#target._routes
    const position = routes.findIndex(({ handler }) => handler === this.#onLeft)
    this.#isWatching = position !== -1
    if (this.#isWatching) routes.push(...routes.splice(position, 1))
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
