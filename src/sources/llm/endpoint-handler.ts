import { isRecord } from '../../core/base/json.ts'
import type { RequestHandlerOptions } from '../../core/handlers/handler-options.ts'
import { HttpHandler, type HttpRequestResolverExtras } from '../../core/handlers/http-handler.ts'
import type { ResponseResolverInfo } from '../../core/handlers/resolver.ts'
import type { Path, PathParams } from '../../core/routing/path-params.ts'
import type { Endpoint } from './api.ts'
import { jsonOf } from './loose-json.ts'

export type HandlerInfo = ResponseResolverInfo<HttpRequestResolverExtras<PathParams>>

export function endpointHandler(
  endpoint: Endpoint,
  path: Path,
  resolver: (info: HandlerInfo) => Promise<Response | undefined>,
  options: RequestHandlerOptions,
): HttpHandler {
  const { recognises } = endpoint
  return new HttpHandler('POST', path, resolver, options, {
    accepts:
      recognises && (({ request }) => jsonOf(request).then((it) => isRecord(it) && recognises(it))),
    redeclare: (rebase) => endpointHandler(endpoint, rebase(path), resolver, options),
  })
}
