import { parseCookieHeader } from '../../../core/cookies/cookie-header.ts'
import type { Exchange } from '../../../core/exchange.ts'
import { optionsOf, type RequestHandlerOptions } from '../../../core/handlers/handler-options.ts'
import { HttpHandler, type HttpRequestParsedResult } from '../../../core/handlers/http-handler.ts'
import { REDECLARE, type Rebase } from '../../../core/handlers/redeclare.ts'
import type { ResponseResolverInfo } from '../../../core/handlers/resolver.ts'
import { ROUTE, type Attempt, type Route } from '../../../core/handlers/route.ts'
import type { Usage } from '../../../core/handlers/usage.ts'
import { splitUrl } from '../../../core/url.ts'
import type { PathValues } from '../contract/request-check.ts'
import type { Operation } from '../operation.ts'
import type { Routes, UrlMatch } from './routes.ts'
import { suitsBest } from './twins.ts'

export type OperationInfo = ResponseResolverInfo<{
  params: PathValues
  cookies: Record<string, string>
}>

export interface OperationHandlerInit {
  readonly routes: Routes
  readonly operation: Operation
  readonly resolver: (info: OperationInfo) => Promise<Response | undefined>
  readonly options: RequestHandlerOptions
  /** Called by `reset()`. */
  readonly forget: (() => void) | undefined
}

/** Answers one operation, at all of its servers. */
export class OperationHandler extends HttpHandler {
  readonly #init: OperationHandlerInit
  readonly #route: Route

  constructor(init: OperationHandlerInit) {
    const { routes, operation, resolver, options, forget } = init
    super(operation.method, routes.pathsOf(operation)[0]!, resolver, options)
    this.adoptOptions(options)
    this.#init = init
    const patterns = routes.patternsOf(operation)
    this.#route = {
      forget,
      keys: () => patterns.flatMap((pattern) => pattern.keys ?? []),
      attempt: (exchange, usage) => {
        if (exchange.method.toUpperCase() !== operation.method || this.isSpent(usage)) return
        const match = routes.match(operation, exchange.url)
        if (match?.twins.length) return this.#answerIfBest(match, exchange, usage)
        return match && this.answerMatched(exchange, usage, match.params)
      },
    }
  }

  override get [ROUTE](): Route {
    return this.#route
  }

  override [REDECLARE](rebase: Rebase): HttpHandler {
    const routes = this.#init.routes.rebased(rebase)
    return new OperationHandler({ ...this.#init, routes, options: optionsOf(this) })
  }

  override async parse(
    args: Parameters<HttpHandler['parse']>[0],
  ): Promise<HttpRequestParsedResult> {
    const { request, resolutionContext } = args
    const { routes, operation } = this.#init
    const url = { ...splitUrl(request.url), base: resolutionContext?.baseUrl }
    const match = request.method === operation.method ? routes.match(operation, url) : undefined
    const matches = match !== undefined && (await suitsBest(match, request))
    const cookies = parseCookieHeader(request.headers.get('cookie') ?? '')
    return { match: { matches, params: match?.params ?? {} }, cookies }
  }

  async #answerIfBest(
    match: UrlMatch,
    exchange: Exchange,
    usage: Usage,
  ): Promise<Attempt | undefined> {
    const isMine = (await suitsBest(match, exchange.request)) && !this.isSpent(usage)
    return isMine ? this.answerMatched(exchange, usage, match.params) : undefined
  }
}
