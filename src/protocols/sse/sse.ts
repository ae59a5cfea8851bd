import { describeValue, StandinError } from '../../core/errors.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import { optionsOf } from '../../core/handlers/handler-options.ts'
import { HttpHandler } from '../../core/handlers/http-handler.ts'
import { REDECLARE, type Rebase } from '../../core/handlers/redeclare.ts'
import type { RequestHandlerOptions } from '../../core/handlers/request-handler.ts'
import { ROUTE, type Route } from '../../core/handlers/route.ts'
import type { Path, PathParams } from '../../core/routing/path-params.ts'
import { compilePath, isPath } from '../../core/routing/path-pattern.ts'
import type { Any } from '../../core/types.ts'
import type { DefaultEventMap, EventMapConstraint } from './message.ts'
import { openStream, type ServerSentEventResolver } from './resolver.ts'

export type ServerSentEventRequestHandler = <
  EventMap extends EventMapConstraint = DefaultEventMap,
  Params extends PathParams<keyof Params> = PathParams,
  RequestPath extends Path = Path,
>(
  path: RequestPath,
  resolver: ServerSentEventResolver<EventMap, Params>,
  options?: RequestHandlerOptions,
) => HttpHandler

/** Answers the GET requests at a path that accept an event stream. */
class ServerSentEventHandler extends HttpHandler {
  readonly #route: Route
  readonly #resolver: ServerSentEventResolver<Any, Any>

  constructor(
    path: Path,
    resolver: ServerSentEventResolver<Any, Any>,
    options?: RequestHandlerOptions,
  ) {
    super('GET', path, (info) => openStream(resolver, info), options)
    this.adoptOptions(options)
    this.#resolver = resolver
    const pattern = compilePath(path)
    this.#route = {
      keys: () => pattern.keys,
      attempt: (exchange, usage) => {
        if (exchange.method !== 'GET' || this.isSpent(usage)) return undefined
        const params =
          wantsEvents(exchange.incoming.header('accept')) && pattern.match(exchange.url)
        return params ? this.answerMatched(exchange, usage, params) : undefined
      },
    }
  }

  override get [ROUTE](): Route {
    return this.#route
  }

  override [REDECLARE](rebase: Rebase): HttpHandler {
    const path = rebase(this.info.path as Path)
    return new ServerSentEventHandler(path, this.#resolver, optionsOf(this))
  }

  override async predicate(args: Parameters<HttpHandler['predicate']>[0]): Promise<boolean> {
    return wantsEvents(args.request.headers.get('accept')) && super.predicate(args)
  }
}

/** Declares a handler for Server-Sent Events. */
export const sse: ServerSentEventRequestHandler = (path, resolver, options) => {
  if (!isPath(path) || typeof resolver !== 'function') {
    throw new StandinError(
      isPath(path) ? 'ERR_STANDIN_INVALID_HANDLER' : 'ERR_STANDIN_INVALID_PATH',
      `sse() takes a string or a RegExp, then a function, but got ${describeValue(path)} and ${describeValue(resolver)}.`,
    )
  }
  const handler = new ServerSentEventHandler(path, resolver, options)
  setCallFrame(handler.info, sse)
  return handler
}

function wantsEvents(accept: string | null): boolean {
  return /(^|,)\s*text\/event-stream\s*(;|,|$)/i.test(accept ?? '')
}
