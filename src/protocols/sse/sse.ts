import { describeValue, StandinError } from '../../core/base/errors.ts'
import { checkOptions, type OptionRule } from '../../core/base/option-check.ts'
import type { Any } from '../../core/base/types.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import type { RequestHandlerOptions } from '../../core/handlers/handler-options.ts'
import { HttpHandler } from '../../core/handlers/http-handler.ts'
import type { Path, PathParams } from '../../core/routing/path-params.ts'
import { isPath } from '../../core/routing/path-pattern.ts'
import type { DefaultEventMap, EventMapConstraint } from './message.ts'
import { openStream, type ServerSentEventResolver } from './resolver.ts'

/** The options of `sse()`. */
export interface ServerSentEventOptions extends RequestHandlerOptions {
  /**
   * The method to answer. A GET must also accept `text/event-stream`, and any other need not.
   *
   * @default 'GET'
   * @example sse('/chat', resolver, { method: 'POST' })
   */
  method?: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'
}

const METHODS: readonly unknown[] = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE']

const METHOD: OptionRule = {
  expected: '"GET", "POST", "PUT", "PATCH" or "DELETE"',
  accepts: (value) => METHODS.includes(value),
}

export type ServerSentEventRequestHandler = <
  EventMap extends EventMapConstraint = DefaultEventMap,
  Params extends PathParams<keyof Params> = PathParams,
  RequestPath extends Path = Path,
>(
  path: RequestPath,
  resolver: ServerSentEventResolver<EventMap, Params>,
  options?: ServerSentEventOptions,
) => HttpHandler

function createHandler(
  path: Path,
  resolver: ServerSentEventResolver<Any, Any>,
  options?: ServerSentEventOptions,
): HttpHandler {
  const method = options?.method ?? 'GET'
  return new HttpHandler(method, path, (info) => openStream(resolver, info), options, {
    // Only an `EventSource` is sure to send that header, and it sends nothing but GET.
    accepts: (candidate) => method !== 'GET' || wantsEvents(candidate.header('accept')),
    redeclare: (rebase) => createHandler(rebase(path), resolver, options),
  })
}

/**
 * Declares a handler for Server-Sent Events.
 * @example
 * sse('/news', ({ client }) => client.send({ data: 'Hello' }))
 */
export const sse: ServerSentEventRequestHandler = (path, resolver, options) => {
  if (!isPath(path) || typeof resolver !== 'function') {
    throw new StandinError(
      isPath(path) ? 'ERR_STANDIN_INVALID_HANDLER' : 'ERR_STANDIN_INVALID_PATH',
      `sse() takes a string or a RegExp, then a function, but got ${describeValue(path)} and ${describeValue(resolver)}.`,
    )
  }
  checkOptions('sse()', { method: options?.method }, { method: METHOD })
  const handler = createHandler(path, resolver, options)
  setCallFrame(handler.info, sse)
  return handler
}

function wantsEvents(accept: string | null): boolean {
  return /(^|,)\s*text\/event-stream\s*(;|,|$)/i.test(accept ?? '')
}
