import { brand } from '../brand.ts'
import { parseCookieHeader } from '../cookies/cookie-header.ts'
import { describeValue, StandinError } from '../errors.ts'
import type { Exchange } from '../exchange.ts'
import { warn } from '../log.ts'
import { fieldsOf } from '../conditions/parsed-body.ts'
import type { Match } from '../routing/match-request-url.ts'
import type { Path, PathParams } from '../routing/path-params.ts'
import { compilePath, isPath, type PathPattern } from '../routing/path-pattern.ts'
import type { Any, MaybePromise } from '../types.ts'
import { splitUrl } from '../url.ts'
import { optionsOf } from './handler-options.ts'
import { REDECLARE, type Rebase } from './redeclare.ts'
import { logRequest } from './request-log.ts'
import {
  RequestHandler,
  type RequestHandlerOptions,
  type ResponseResolutionContext,
} from './request-handler.ts'
import { createResolverInfo } from './resolver-info.ts'
import type { ResponseResolver } from './resolver.ts'
import { ROUTE, type Attempt, type Route } from './route.ts'
import type { Usage } from './usage.ts'

export type HttpHandlerMethod = string | RegExp

export type HttpCustomPredicate<Params extends PathParams> = (args: {
  request: Request
  cookies: Record<string, string>
}) => MaybePromise<boolean | { matches: boolean; params: Params }>

export type HttpRequestPredicate<Params extends PathParams> = Path | HttpCustomPredicate<Params>

export interface HttpHandlerInfo {
  header: string
  method: HttpHandlerMethod
  path: HttpRequestPredicate<PathParams>
}

export type HttpRequestParsedResult = { match: Match; cookies: Record<string, string> }

export type HttpRequestResolverExtras<Params extends PathParams> = {
  params: Params
  cookies: Record<string, string>
}

/** Answers the requests of one method and path. Made by `http.get()` and its siblings. */
export class HttpHandler extends RequestHandler<
  HttpHandlerInfo,
  HttpRequestParsedResult,
  HttpRequestResolverExtras<Any>
> {
  static {
    brand(this, 'HttpHandler')
  }

  readonly #method: HttpHandlerMethod
  readonly #pattern: PathPattern | undefined
  readonly #route: Route | undefined

  constructor(
    method: HttpHandlerMethod,
    path: HttpRequestPredicate<PathParams>,
    resolver: ResponseResolver<HttpRequestResolverExtras<Any>, Any, Any>,
    options?: RequestHandlerOptions,
  ) {
    const header = checkedHeader(method, path, resolver)
    super({ info: { header, method, path }, resolver, options })
    if (new.target === HttpHandler) this.adoptOptions(options)
    this.#method = typeof method === 'string' ? method.toUpperCase() : method
    this.#pattern = typeof path === 'function' ? undefined : compilePath(path)

    if (this.#pattern?.query) {
      const query = JSON.stringify(fieldsOf(new URLSearchParams(this.#pattern.query)))
      warn(
        `The query in ${header} is ignored: a path matches whatever the query. Move it to the options, after the resolver: { query: ${query} }.`,
      )
    }
    if (new.target === HttpHandler && this.#pattern) {
      const pattern = this.#pattern
      this.#route = {
        keys: () => pattern.keys,
        attempt: (exchange, usage) => {
          if (!this.#matchesMethod(exchange.method) || this.isSpent(usage)) return undefined
          const params = pattern.match(exchange.url)
          return params && this.answerMatched(exchange, usage, params)
        },
      }
    }
  }

  /** @internal */
  get [ROUTE](): Route | undefined {
    return this.#route
  }

  /** @internal */
  [REDECLARE](rebase: Rebase): HttpHandler {
    return new HttpHandler(this.info.method, rebase(this.info.path), this.resolver, optionsOf(this))
  }

  override async parse(args: {
    request: Request
    resolutionContext?: ResponseResolutionContext
  }): Promise<HttpRequestParsedResult> {
    const { request, resolutionContext } = args
    const cookies = parseCookieHeader(request.headers.get('cookie') ?? '')
    const { path } = this.info
    if (typeof path !== 'function') {
      const params = this.#pattern?.match(splitUrl(request.url), resolutionContext?.baseUrl)
      return { match: { matches: params !== undefined, params: params ?? {} }, cookies }
    }
    // A clone, so that the predicate may read the body and leave it for the resolver.
    const result =
      this.#matchesMethod(request.method) &&
      (await path({ request: request.body === null ? request : request.clone(), cookies }))
    const match = typeof result === 'object' && result ? result : { matches: Boolean(result) }
    return { match: { params: {}, ...match }, cookies }
  }

  async predicate(args: {
    request: Request
    parsedResult: HttpRequestParsedResult
    resolutionContext?: ResponseResolutionContext
  }): Promise<boolean> {
    return this.#matchesMethod(args.request.method) && args.parsedResult.match.matches
  }

  log(args: { request: Request; response: Response }): Promise<void> {
    return logRequest(this, args.request, args.response)
  }

  protected override extendResolverArgs(args: {
    request: Request
    parsedResult: HttpRequestParsedResult
  }): HttpRequestResolverExtras<PathParams> {
    return { params: args.parsedResult.match.params ?? {}, cookies: args.parsedResult.cookies }
  }

  #matchesMethod(method: string): boolean {
    const expected = this.#method
    return typeof expected === 'string'
      ? expected === method || expected === method.toUpperCase()
      : method.search(expected) !== -1
  }

  /** @internal Checks the conditions and calls the resolver, once method and path have matched. */
  protected async answerMatched(
    exchange: Exchange,
    usage: Usage,
    params: PathParams,
  ): Promise<Attempt | undefined> {
    if (this.isConditional) {
      // Another request may have used the handler up while this one's body was read.
      if (!(await this.meetsConditions(exchange.request)) || this.isSpent(usage)) return undefined
    }
    const response = await this.invokeResolver(usage, (cleanups) =>
      createResolverInfo(exchange, cleanups, { params }),
    )
    return { response }
  }
}

function checkedHeader(method: HttpHandlerMethod, path: unknown, resolver: unknown): string {
  if (!isPath(path) && typeof path !== 'function') {
    const hint = typeof path === 'object' && path && 'href' in path ? ' Pass its href.' : ''
    throw new StandinError(
      'ERR_STANDIN_INVALID_PATH',
      `A handler's path must be a string, a RegExp or a function, but got ${describeValue(path)}.${hint}`,
    )
  }
  const header = `${method} ${typeof path === 'function' ? '[custom predicate]' : path}`
  if (typeof resolver !== 'function') {
    throw new StandinError(
      'ERR_STANDIN_INVALID_HANDLER',
      `The handler ${header} needs a function after its path, but got ${describeValue(resolver)}. Write () => HttpResponse.json(value).`,
    )
  }
  return header
}
