export type { RequestQuery } from '../compat/msw-types.ts'
export {
  HttpHandler,
  type HttpCustomPredicate,
  type HttpHandlerInfo,
  type HttpHandlerMethod,
  type HttpRequestParsedResult,
  type HttpRequestResolverExtras,
} from '../core/handlers/http-handler.ts'
export { HttpMethods } from '../core/handlers/http-methods.ts'
export { http, type HttpRequestHandler, type HttpResponseResolver } from '../core/handlers/http.ts'
export type { StrictRequest } from '../core/http/body-types.ts'
export { HttpResponse, type HttpResponseInit } from '../core/http/http-response.ts'
