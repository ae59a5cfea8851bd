import { stackOf } from '../../core/base/errors.ts'
import { logError } from '../../core/base/log.ts'
import type { Any } from '../../core/base/types.ts'
import { currentExchange } from '../../core/exchange/current-exchange.ts'
import type { HttpRequestResolverExtras } from '../../core/handlers/http-handler.ts'
import type { ResponseResolver, ResponseResolverInfo } from '../../core/handlers/resolver.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { isResponse } from '../../core/http/response-source.ts'
import type { PathParams } from '../../core/routing/path-params.ts'
import { failVerification } from '../../core/scope/visit.ts'
import { createClient, type ServerSentEventClient } from './client.ts'
import { EventStream } from './event-stream.ts'
import type { EventMapConstraint } from './message.ts'
import { RealSource } from './real-source.ts'

export interface ServerSentEventServer {
  /** Connects to the real server. Its events reach the client, bar those that are prevented. */
  connect(): EventSource
}

export type ServerSentEventResolverExtras<
  EventMap extends EventMapConstraint,
  Params extends PathParams,
> = HttpRequestResolverExtras<Params> & {
  client: ServerSentEventClient<EventMap>
  server: ServerSentEventServer
}

export type ServerSentEventResolver<
  EventMap extends EventMapConstraint,
  Params extends PathParams,
> = ResponseResolver<ServerSentEventResolverExtras<EventMap, Params>, Any, Any>

const HEADERS = {
  'content-type': 'text/event-stream',
  'cache-control': 'no-cache',
  connection: 'keep-alive',
}

const EMPTY_COMMENT = ':\n\n'

/**
 * Calls a resolver with a new stream. The response starts with the first message, not only when
 * the resolver returns, so that a resolver may send in a loop for as long as it likes.
 */
export async function openStream(
  resolver: ServerSentEventResolver<Any, Any>,
  { request, requestId, params, cookies }: ResponseResolverInfo<HttpRequestResolverExtras<Any>>,
): Promise<Response> {
  const exchange = currentExchange()
  const stream = new EventStream()
  const { finalize } = stream.cleanups
  const client = createClient(stream, request.url)
  const server = {
    connect(): EventSource {
      // The resolver may have read the body. The exchange has a request whose body is unread.
      const source = new RealSource((request.bodyUsed && exchange?.request) || request, client)
      finalize(() => source.close())
      return source as EventSource
    },
  }
  const abandon = (): void => stream.abandon()
  if (request.signal?.aborted) abandon()
  request.signal?.addEventListener('abort', abandon)

  try {
    const running = Promise.resolve(
      resolver({ request, requestId, params, cookies, finalize, client, server }),
    )
    const result = await Promise.race([running, stream.started])
    if (isResponse(result)) {
      abandon()
      return result
    }
    running.catch((error: unknown) => {
      // After a reset, nothing that a resolver still does may reach the next test.
      if (exchange?.isAborted) return
      const message = `The resolver for ${redactUrl(request.url)} threw after its stream had started.`
      logError(message, error)
      failVerification(exchange, { message: `${message}\n${stackOf(error)}`, cause: error })
      client.error()
    })
    if (stream.isEmpty && waitsForFirstByte()) stream.write(EMPTY_COMMENT)
    return new HttpResponse(stream.body, { headers: HEADERS })
  } catch (thrown) {
    abandon()
    throw thrown
  }
}

/** Firefox keeps a Service Worker's response from the page until its body has begun. */
function waitsForFirstByte(): boolean {
  return /\bFirefox\//.test(globalThis.navigator?.userAgent ?? '')
}
