import type { DefaultBodyType } from '../responses/body-types.ts'
import type { ParamsOf, PathParams } from '../routing/path-params.ts'
import type { Any } from '../types.ts'
import { setCallFrame } from './call-frame.ts'
import {
  HttpHandler,
  type HttpHandlerMethod,
  type HttpRequestPredicate,
  type HttpRequestResolverExtras,
} from './http-handler.ts'
import type { RequestHandlerOptions } from './request-handler.ts'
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

type Verb = 'all' | 'head' | 'get' | 'post' | 'put' | 'delete' | 'patch' | 'options'

/** Handlers for HTTP requests. Add-ons take its keys as the list of methods. */
export const http: Record<Verb, HttpHandlerFactory> = {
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
