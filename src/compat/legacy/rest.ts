import { brand } from '../../core/base/brand.ts'
import { warn } from '../../core/base/log.ts'
import { ORIGINAL } from '../../core/base/symbols.ts'
import type { Any } from '../../core/base/types.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import type { ResponseResolutionContext } from '../../core/handlers/request-handler.ts'
import type { DefaultBodyType } from '../../core/http/body-types.ts'
import type { Path } from '../../core/routing/path-params.ts'
import type { PathPattern } from '../../core/routing/path-pattern.ts'
import { restContext, type RestContext } from './context.ts'
import { logExchange } from './handler-bridge.ts'
import { initOf, MockedRequest } from './mocked-request.ts'
import { checkedPattern, matchPattern, type Match, type PathParams } from './paths.ts'
import { RequestHandler, type RequestHandlerDefaultInfo } from './request-handler.ts'
import type { ResponseResolver } from './resolver.ts'
import type { SerializedResponse } from './response-bridge.ts'

export type ParsedRestRequest = Match

export type RequestQuery = Record<string, string>

export interface RestHandlerInfo extends RequestHandlerDefaultInfo {
  method: string | RegExp
  path: Path
}

/** A request, as the resolvers of `rest` get it. */
export class RestRequest<
  RequestBody extends DefaultBodyType = DefaultBodyType,
  Params extends PathParams = PathParams,
> extends MockedRequest<RequestBody> {
  readonly params: Params

  constructor(request: MockedRequest<RequestBody>, params: Params) {
    super(request.url, initOf(request))
    this.params = params
  }
}

/** Answers the requests of one method and path. Made by `rest.get()` and its siblings. */
export class RestHandler<RequestType extends MockedRequest = MockedRequest> extends RequestHandler<
  RestHandlerInfo,
  RequestType,
  ParsedRestRequest,
  RestRequest<RequestType extends MockedRequest<infer Body> ? Body : Any>
> {
  static {
    brand(this, 'RestHandler')
  }

  readonly #pattern: PathPattern

  constructor(method: string | RegExp, path: Path, resolver: ResponseResolver<Any, Any>) {
    const pattern = checkedPattern(path)
    super({ info: { header: `${method} ${path}`, path, method }, ctx: restContext, resolver })
    this.#pattern = pattern
    if (pattern.query) {
      warn(
        `The query in ${this.info.header} is ignored: a path matches whatever the query. Remove it, and read req.url.searchParams in the resolver.`,
      )
    }
    // A subclass may match more than its path says.
    if (new.target !== RestHandler) return
    this.prefilter = {
      keys: () => pattern.keys,
      admits: (exchange) =>
        this.#matchesMethod(exchange.method) && pattern.match(exchange.url) !== undefined,
    }
  }

  override parse(request: RequestType, resolutionContext?: ResponseResolutionContext): Match {
    return matchPattern(this.#pattern, request[ORIGINAL].href, resolutionContext?.baseUrl)
  }

  predicate(request: RequestType, parsedResult: ParsedRestRequest): boolean {
    return this.#matchesMethod(request.method) && parsedResult.matches
  }

  log(request: RequestType, response: SerializedResponse): void {
    void logExchange(this, request, response)
  }

  protected override getPublicRequest(
    request: RequestType,
    parsedResult: ParsedRestRequest,
  ): RestRequest<Any> {
    return new RestRequest(request, parsedResult.params ?? {})
  }

  #matchesMethod(method: string): boolean {
    const expected = this.info.method
    return typeof expected === 'string'
      ? expected.toUpperCase() === method.toUpperCase()
      : method.search(expected) !== -1
  }
}

/** Declares a handler, with msw 1's generics: `<RequestBody, Params, ResponseBody>`. */
type Declare<HasBody extends boolean> = <
  RequestBody extends DefaultBodyType = DefaultBodyType,
  Params extends PathParams<keyof Params> = PathParams,
  ResponseBody extends DefaultBodyType = DefaultBodyType,
>(
  path: Path,
  resolver: ResponseResolver<
    RestRequest<HasBody extends true ? RequestBody : never, Params>,
    RestContext,
    ResponseBody
  >,
) => RestHandler

/** msw 1's handlers for HTTP requests, whose resolvers take `(req, res, ctx)`. */
export const rest: Record<'head' | 'get', Declare<false>> &
  Record<'all' | 'post' | 'put' | 'delete' | 'patch' | 'options', Declare<true>> = {
  all: verb(/.+/),
  head: verb('HEAD'),
  get: verb('GET'),
  post: verb('POST'),
  put: verb('PUT'),
  delete: verb('DELETE'),
  patch: verb('PATCH'),
  options: verb('OPTIONS'),
}

function verb(method: string | RegExp): (path: Path, resolver: Any) => RestHandler {
  return function declare(path, resolver) {
    const handler = new RestHandler(method, path, resolver)
    setCallFrame(handler.info, declare)
    return handler
  }
}
