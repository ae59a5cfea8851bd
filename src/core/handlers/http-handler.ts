import { brand } from '../base/brand.ts'
import { describeValue, StandinError } from '../base/errors.ts'
import { warn } from '../base/log.ts'
import { DECLARATION, REDECLARE, ROUTE } from '../base/symbols.ts'
import type { Any, MaybePromise } from '../base/types.ts'
import type { Exchange } from '../exchange/exchange.ts'
import { parseCookieHeader } from '../http/cookie-header.ts'
import { fieldsOf } from '../http/parsed-body.ts'
import { splitUrl } from '../http/url.ts'
import type { Match } from '../routing/match-request-url.ts'
import { warnOfPathMistakes } from '../routing/path-mistakes.ts'
import type { Path, PathParams } from '../routing/path-params.ts'
import { compilePath, isPath, type PathPattern } from '../routing/path-pattern.ts'
import { optionsOf } from './declaration.ts'
import type { RequestHandlerOptions } from './handler-options.ts'
import type { Rebase } from './rebase.ts'
import { RequestHandler, type ResponseResolutionContext } from './request-handler.ts'
import { logRequest } from './request-log.ts'
import type { ResponseResolver } from './resolver.ts'
import type { Attempt, Route } from './route.ts'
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

/** How a handler of a protocol or a source differs from one that `http.get()` makes. */
export interface Refinement {
  /** Replaces the pattern that would be compiled from the path. */
  readonly pattern?: Pick<PathPattern, 'keys' | 'match'>
  /** Whether a request with the right method and path is this handler's. It leaves the body unread. */
  accepts?(candidate: Pick<Exchange, 'request' | 'url' | 'header'>): MaybePromise<boolean>
  redeclare(rebase: Rebase): HttpHandler
  readonly forget?: Route['forget']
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

  /** @internal */
  declare readonly [ROUTE]: Route | undefined
  readonly #method: HttpHandlerMethod
  /** Undefined for a handler with a predicate in place of a path. */
  readonly #pattern: Pick<PathPattern, 'keys' | 'match'> | undefined
  readonly #refinement: Refinement | undefined

  constructor(
    method: HttpHandlerMethod,
    path: HttpRequestPredicate<PathParams>,
    resolver: ResponseResolver<HttpRequestResolverExtras<Any>, Any, Any>,
    options?: RequestHandlerOptions,
  )
  /** @internal */
  constructor(
    method: HttpHandlerMethod,
    path: Path,
    resolver: ResponseResolver<HttpRequestResolverExtras<Any>, Any, Any>,
    options: RequestHandlerOptions | undefined,
    refinement: Refinement,
  )
  constructor(
    method: HttpHandlerMethod,
    path: HttpRequestPredicate<PathParams>,
    resolver: ResponseResolver<HttpRequestResolverExtras<Any>, Any, Any>,
    options?: RequestHandlerOptions,
    refinement?: Refinement,
  ) {
    const header = checkedHeader(method, path, resolver)
    super({ info: { header, method, path }, resolver, options })
    const pattern =
      refinement?.pattern ?? (typeof path === 'function' ? undefined : patternOf(header, path))
    this.#method = typeof method === 'string' ? method.toUpperCase() : method
    this.#pattern = pattern
    this.#refinement = refinement

    // A subclass may have options of its own, and its own way of matching.
    if (new.target !== HttpHandler) return
    this.adoptOptions(options)
    if (!pattern) return
    const route: Route = {
      keys: () => pattern.keys,
      attempt: (exchange, usage) => this.#attempt(exchange, usage),
      forget: refinement?.forget,
    }
    Object.defineProperty(this, ROUTE, { value: route })
  }

  /** @internal */
  [REDECLARE](rebase: Rebase): HttpHandler {
    const { method, path } = this.info
    return (
      this.#refinement?.redeclare(rebase) ??
      new HttpHandler(method, rebase(path), this.resolver, optionsOf(this))
    )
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
    const { request, parsedResult, resolutionContext } = args
    if (!this.#matchesMethod(request.method) || !parsedResult.match.matches) return false
    const url = { ...splitUrl(request.url), base: resolutionContext?.baseUrl }
    return (
      this.#refinement?.accepts?.({ request, url, header: (name) => request.headers.get(name) }) ??
      true
    )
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

  #attempt(exchange: Exchange, usage: Usage): Promise<Attempt | undefined> | undefined {
    const declaration = this[DECLARATION]
    if (!this.#matchesMethod(exchange.method) || declaration.isSpent(usage)) return undefined
    const params = this.#pattern!.match(exchange.url)
    if (!params) return undefined
    const answer = (isAccepted: boolean): Promise<Attempt | undefined> | undefined =>
      isAccepted ? declaration.answerExchange(exchange, usage, { params }) : undefined
    const accepted = this.#refinement?.accepts?.(exchange) ?? true
    return typeof accepted === 'boolean' ? answer(accepted) : accepted.then(answer)
  }
}

function patternOf(header: string, path: Path): PathPattern {
  const pattern = compilePath(path)
  warnOfPathMistakes(path)
  if (pattern.query) {
    const query = JSON.stringify(fieldsOf(new URLSearchParams(pattern.query)))
    warn(
      `The query in ${header} is ignored: a path matches whatever the query. Move it to the options, after the resolver: { query: ${query} }.`,
    )
  }
  return pattern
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
