import type { Any } from '../core/base/types.ts'
import { CookieJar } from '../core/cookies/cookie-jar.ts'
import type { Exchange } from '../core/exchange/exchange.ts'
import {
  answersRequests,
  checkHandlers,
  type AnyHandler,
  type HandlerLike,
} from '../core/handlers/any-handler.ts'
import type { RequestHandler, ResponseResolutionContext } from '../core/handlers/request-handler.ts'
import { bypassEdits } from '../core/http/bypass.ts'
import { setCookiesOf } from '../core/http/headers.ts'
import { isPassthroughResponse } from '../core/http/passthrough.ts'
import type { SharedOptions } from '../core/mock/options.ts'
import { toExchange } from './incoming-request.ts'
import { reportUnhandled } from './on-unhandled-request.ts'

export interface HandleRequestOptions {
  /** What relative paths resolve against. */
  resolutionContext?: ResponseResolutionContext
  /** Called when the request is to go to the real network. */
  onPassthroughResponse?(request: Request): void
  /** Called with the response, before it is returned. */
  onMockedResponse?(response: Response, result: Required<Outcome>): void
}

interface Outcome {
  handler: RequestHandler
  parsedResult?: Any
  response?: Response
}

interface EventSink {
  /** Is told of each life-cycle event. */
  emit(name: Any, event: Any): unknown
}

/** Of all the arguments only the emitter lasts from one request to the next, so it names the jar. */
const jars = /* @__PURE__ */ new WeakMap<EventSink, CookieJar>()

/**
 * Asks handlers about a request that an add-on has caught by itself, and emits the life-cycle
 * events. Gives undefined if the request is to go to the real network.
 */
export async function handleRequest(
  request: Request,
  requestId: string,
  handlers: readonly HandlerLike[],
  options: SharedOptions,
  emitter: EventSink,
  { resolutionContext, ...hooks }: HandleRequestOptions = {},
): Promise<Response | undefined> {
  checkHandlers('handleRequest', handlers)
  const emit = (name: string, more?: object): unknown =>
    emitter.emit(name, { ...more, request, requestId })
  const pass = (): undefined => {
    emit('request:end')
    hooks.onPassthroughResponse?.(request)
  }

  emit('request:start')
  if (bypassEdits(request.headers.get('accept'))) return pass()

  const exchange = toExchange(request)
  const jar = options.cookies === false ? undefined : jarFor(emitter)
  jar?.addTo(exchange)
  const outcome = await ask(handlers, exchange, requestId, resolutionContext).catch((error) => {
    emit('unhandledException', { error })
    throw error
  })
  if (!outcome) {
    await reportUnhandled(request, options.onUnhandledRequest ?? 'warn', handlers)
    emit('request:unhandled')
    return pass()
  }

  const { handler, parsedResult, response } = outcome
  if (!response || isPassthroughResponse(response)) return pass()
  jar?.store(setCookiesOf(response.headers), exchange.url)
  emit('request:match')
  hooks.onMockedResponse?.(response, { handler, parsedResult, response })
  emit('request:end')
  return response
}

/** The handler that answered, or else the last one that matched. */
async function ask(
  handlers: readonly AnyHandler[],
  exchange: Exchange,
  requestId: string,
  resolutionContext: ResponseResolutionContext | undefined,
): Promise<Outcome | undefined> {
  let outcome: Outcome | undefined
  for (const handler of handlers.filter(answersRequests)) {
    const result = await handler.run({ request: exchange.request, requestId, resolutionContext })
    outcome = result ?? outcome
    if (result?.response) break
  }
  return outcome
}

function jarFor(emitter: EventSink): CookieJar {
  if (!jars.has(emitter)) jars.set(emitter, new CookieJar())
  return jars.get(emitter)!
}
