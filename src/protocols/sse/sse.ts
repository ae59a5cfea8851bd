import { describeValue, StandinError } from '../../core/base/errors.ts'
import type { Any } from '../../core/base/types.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import type { RequestHandlerOptions } from '../../core/handlers/handler-options.ts'
import { HttpHandler } from '../../core/handlers/http-handler.ts'
import type { Path, PathParams } from '../../core/routing/path-params.ts'
import { isPath } from '../../core/routing/path-pattern.ts'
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
function createHandler(
  path: Path,
  resolver: ServerSentEventResolver<Any, Any>,
  options?: RequestHandlerOptions,
): HttpHandler {
  return new HttpHandler('GET', path, (info) => openStream(resolver, info), options, {
    accepts: (candidate) => wantsEvents(candidate.header('accept')),
    redeclare: (rebase) => createHandler(rebase(path), resolver, options),
  })
}

/** Declares a handler for Server-Sent Events. */
export const sse: ServerSentEventRequestHandler = (path, resolver, options) => {
  if (!isPath(path) || typeof resolver !== 'function') {
    throw new StandinError(
      isPath(path) ? 'ERR_STANDIN_INVALID_HANDLER' : 'ERR_STANDIN_INVALID_PATH',
      `sse() takes a string or a RegExp, then a function, but got ${describeValue(path)} and ${describeValue(resolver)}.`,
    )
  }
  const handler = createHandler(path, resolver, options)
  setCallFrame(handler.info, sse)
  return handler
}

function wantsEvents(accept: string | null): boolean {
  return /(^|,)\s*text\/event-stream\s*(;|,|$)/i.test(accept ?? '')
}
