import type { Exchange } from '../../core/exchange/exchange.ts'
import { declarationOf } from '../../core/handlers/declaration.ts'
import { HttpHandler, type HttpHandlerMethod } from '../../core/handlers/http-handler.ts'
import { exchangeOf } from '../../core/handlers/resolver-info.ts'
import { REDACTED } from './secrets.ts'

export interface Responder {
  /** Whether a request at the handler's path is its to answer. It leaves the body unread. */
  accepts(request: Request): boolean | Promise<boolean>
  /**
   * There is no exchange outside a scope, as in `getResponse()`. `isWrapped` says that a group's
   * middleware will be given the response.
   */
  respond(request: Request, exchange: Exchange | undefined, isWrapped: boolean): Promise<Response>
}

/** A handler that may decline after a look at the whole request, and is indexed all the same. */
export function replayHandler(
  method: HttpHandlerMethod,
  path: string,
  responder: Responder,
): HttpHandler {
  const resolver = (info: { request: Request }): Promise<Response> =>
    responder.respond(info.request, exchangeOf(info), declarationOf(handler)?.wrapper !== undefined)
  const handler: HttpHandler = new HttpHandler(method, path, resolver, undefined, {
    accepts: ({ request }) => responder.accepts(request),
    // Its path has an origin or starts with a wildcard, so no base URL changes it.
    redeclare: () => replayHandler(method, path, responder),
  })
  return handler
}

/** A path that matches this address, and any credential where one was hidden. */
export function toPathPattern(address: string): string {
  const [, origin, pathname] = /^([^/]*\/\/[^/]*)?(.*)$/.exec(address)!
  const literal = pathname!.replace(/[\\:*+(){}]/g, '\\$&').replaceAll(REDACTED, '*')
  return (origin ?? '*://:host') + literal
}
