import { isRecord } from '../../core/base/json.ts'
import type { Exchange } from '../../core/exchange/exchange.ts'
import type { RequestHandlerOptions } from '../../core/handlers/handler-options.ts'
import { HttpHandler, type HttpRequestResolverExtras } from '../../core/handlers/http-handler.ts'
import { exchangeOf } from '../../core/handlers/resolver-info.ts'
import type { ResponseResolverInfo } from '../../core/handlers/resolver.ts'
import { splitUrl, type UrlParts } from '../../core/http/url.ts'
import type { Path, PathParams } from '../../core/routing/path-params.ts'
import type { Endpoint } from './api.ts'
import { jsonOf } from './request-json.ts'

/** A request that a handler has taken. */
export interface Received {
  readonly info: ResponseResolverInfo<HttpRequestResolverExtras<PathParams>>
  readonly exchange: Exchange | undefined
  readonly url: string
  /** Undefined if it is not JSON. */
  readonly body: unknown
}

export type Respond<Api> = (api: Api, received: Received) => Promise<Response | undefined>

/** One handler takes several APIs, so that `once`, `times` and `verify({ unused })` count them as one. */
export function endpointHandler<Api extends Endpoint>(
  path: Path,
  apiAt: (url: UrlParts) => Api | undefined,
  respond: Respond<Api>,
  options: RequestHandlerOptions,
): HttpHandler {
  async function resolver(info: Received['info']): Promise<Response | undefined> {
    const exchange = exchangeOf(info)
    const url = exchange?.url ?? splitUrl(info.request.url)
    const body = await jsonOf(exchange ?? info)
    return respond(apiAt(url)!, { info, exchange, url: url.href, body })
  }
  return new HttpHandler('POST', path, resolver, options, {
    accepts(candidate) {
      const api = apiAt(candidate.url)
      if (!api?.recognises) return api !== undefined
      return jsonOf(candidate).then((body) => isRecord(body) && api.recognises!(body))
    },
    redeclare: (rebase) => endpointHandler(rebase(path), apiAt, respond, options),
  })
}
