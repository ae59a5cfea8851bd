import type { Any } from '../base/types.ts'
import type { DefaultBodyType } from '../http/body-types.ts'
import type { ParamsOf, PathParams } from '../routing/path-params.ts'
import { setCallFrame } from './call-frame.ts'
import type { RequestHandlerOptions } from './handler-options.ts'
import {
  HttpHandler,
  type HttpHandlerMethod,
  type HttpRequestPredicate,
  type HttpRequestResolverExtras,
} from './http-handler.ts'
import type { ResponseResolver } from './resolver.ts'

export type HttpResponseResolver<
  Params extends PathParams<keyof Params> = PathParams,
  RequestBody extends DefaultBodyType = DefaultBodyType,
  ResponseBody extends DefaultBodyType = DefaultBodyType,
> = ResponseResolver<HttpRequestResolverExtras<Params>, RequestBody, ResponseBody>

/** Declares a handler, with msw's generics: `<Params, RequestBody, ResponseBody>`. */
export type HttpRequestHandler = <
  Params extends PathParams<keyof Params> = PathParams,
  RequestBody extends DefaultBodyType = DefaultBodyType,
  ResponseBody extends DefaultBodyType = undefined,
>(
  path: HttpRequestPredicate<Params>,
  resolver: HttpResponseResolver<Params, RequestBody, ResponseBody>,
  options?: RequestHandlerOptions,
) => HttpHandler

/** Declares a handler whose `params` are inferred from its path. */
type InferringRequestHandler = <
  Pattern extends string,
  RequestBody extends DefaultBodyType = DefaultBodyType,
  ResponseBody extends DefaultBodyType = undefined,
>(
  path: Pattern,
  resolver: ResponseResolver<
    { params: ParamsOf<Pattern>; cookies: Record<string, string> },
    RequestBody,
    ResponseBody
  >,
  options?: RequestHandlerOptions,
) => HttpHandler

/** The type of `http.get` and its siblings. It has a name so that users' declarations can use it. */
export interface HttpHandlerFactory extends InferringRequestHandler, HttpRequestHandler {}

/**
 * A type alias and not an interface, so that `http` fits where add-ons expect a record of
 * functions.
 */
type HttpMethodHandlers = {
  /**
   * Answers GET requests for a path.
   * @example
   * http.get('/users/:id', ({ params }) => HttpResponse.json({ id: params.id }))
   */
  get: HttpHandlerFactory
  /**
   * Answers POST requests for a path.
   * @example
   * http.post('/users', async ({ request }) => HttpResponse.json(await request.json(), { status: 201 }))
   */
  post: HttpHandlerFactory
  /** Answers PUT requests for a path. */
  put: HttpHandlerFactory
  /** Answers PATCH requests for a path. */
  patch: HttpHandlerFactory
  /** Answers DELETE requests for a path. */
  delete: HttpHandlerFactory
  /** Answers HEAD requests for a path. */
  head: HttpHandlerFactory
  /** Answers OPTIONS requests for a path. */
  options: HttpHandlerFactory
  /** Answers requests of any method for a path. */
  all: HttpHandlerFactory
}

// Add-ons take the keys of this object as the list of methods, so it must have no others.
/**
 * Creates handlers for HTTP requests.
 *
 * @example
 * http.get('/users/:id', ({ params }) => HttpResponse.json({ id: params.id }))
 */
export const http: HttpMethodHandlers = {
  all: verb(/.+/),
  head: verb('HEAD'),
  get: verb('GET'),
  post: verb('POST'),
  put: verb('PUT'),
  delete: verb('DELETE'),
  patch: verb('PATCH'),
  options: verb('OPTIONS'),
}

function verb(method: HttpHandlerMethod): HttpHandlerFactory {
  return function declare(path: Any, resolver: Any, options?: RequestHandlerOptions): HttpHandler {
    const handler = new HttpHandler(method, path, resolver, options)
    setCallFrame(handler.info, declare)
    return handler
  }
}
