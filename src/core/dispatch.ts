import { bypassEdits } from './bypass.ts'
import type { EventName } from './events.ts'
import { Exchange, type IncomingRequest } from './exchange.ts'
import { setCookiesOf } from './headers.ts'
import { logError } from './log.ts'
import type { Mock } from './mock.ts'
import type { Pass, Verdict } from './network.ts'
import { isPassthroughResponse } from './passthrough.ts'
import { HttpResponse } from './responses/http-response.ts'
import { splitResponse } from './responses/response-copy.ts'
import { setResponseFields } from './responses/response-fields.ts'
import type { Resolution } from './scope.ts'
import { applyStrategies } from './unhandled.ts'

/**
 * Decides what happens to one request. The mocks are asked in order, the newest first,
 * until one has a handler for it.
 */
export function dispatch(mocks: readonly Mock[], incoming: IncomingRequest): Promise<Verdict> {
  const exchange = new Exchange(incoming, (part) => dispatch(mocks, part))
  const asked: Mock[] = []
  return decide(mocks, asked, exchange).catch((error: unknown) =>
    crash(asked, exchange, 'An event listener or the onUnhandledRequest callback', error),
  )
}

async function decide(mocks: readonly Mock[], asked: Mock[], exchange: Exchange): Promise<Verdict> {
  const unmarked = bypassEdits(exchange.incoming.header('accept'))
  let matched = false

  for (const mock of mocks) {
    if (!mock.settings.covers(exchange.url)) continue
    asked.push(mock)
    const scope = mock.scope()
    if (mock.settings.cookies && !unmarked) scope.jar.addTo(exchange)
    announce([mock], 'request:start', exchange)

    const resolution = unmarked ? undefined : await scope.resolve(exchange)
    if (!resolution) continue
    const { handler, response, thrown } = resolution
    if (thrown) {
      const where = handler.info?.callFrame?.replace(/^\s*(at )?/, ', declared at ') ?? ''
      return crash(asked, exchange, `The handler ${handler.info?.header}${where},`, thrown.error)
    }
    matched = true
    mock.events.emit('request:match', () => ({ ...eventOf(exchange), handler }))
    if (!response) continue

    announce(asked, 'request:end', exchange)
    if (isPassthroughResponse(response)) return pass(asked, exchange)
    if (response.type === 'error') return { type: 'fail', cause: resolution.cause }
    const setCookies = setCookiesOf(response.headers)
    if (setCookies.length > 0 && mock.settings.cookies) {
      const { defaultCookiePath: pathname = exchange.url.pathname } = resolution
      scope.jar.store(setCookies, { ...exchange.url, pathname })
    }
    return respond(mock, exchange, response, resolution)
  }

  if (!unmarked && !matched) return miss(asked, exchange)
  announce(asked, 'request:end', exchange)
  const verdict = pass(asked, exchange)
  return unmarked ? { ...verdict, headerEdits: unmarked, bypassed: true } : verdict
}

async function miss(asked: readonly Mock[], exchange: Exchange): Promise<Verdict> {
  announce(asked, 'request:unhandled', exchange)
  const refusal = await applyStrategies(asked, exchange)
  announce(asked, 'request:end', exchange)
  return refusal ? { type: 'fail', error: refusal } : pass(asked, exchange)
}

function respond(
  mock: Mock,
  exchange: Exchange,
  response: Response,
  resolution?: Resolution,
): Verdict {
  const copy = (): Response => {
    const { delivered, observed } = splitResponse(response)
    response = delivered
    return setResponseFields(observed, { url: exchange.url.href })
  }
  mock.events.emit('response:mocked', () => ({ ...eventOf(exchange), response: copy() }))
  if (resolution && mock.onMocked) {
    const { handler, parsedResult } = resolution
    mock.onMocked({ handler, parsedResult, request: exchange.request, response: copy() })
  }
  return { type: 'respond', response }
}

function pass(asked: readonly Mock[], exchange: Exchange): Pass {
  const observers = asked.filter((mock) => mock.events.has('response:bypass'))
  const observe = (response: Response): void => {
    for (const { events } of observers) {
      events.emit('response:bypass', () => ({ ...eventOf(exchange), response }))
    }
  }
  return {
    type: 'pass',
    headerEdits: exchange.headerEdits,
    observe: observers.length > 0 ? observe : undefined,
  }
}

/** Answers as a server whose code threw would. */
function crash(
  asked: readonly Mock[],
  exchange: Exchange,
  culprit: string,
  error: unknown,
): Verdict {
  const mock = asked[asked.length - 1]!
  logError(`${culprit} threw on ${exchange}, so the client got a 500.`, error)
  mock.events.emit('unhandledException', () => ({ ...eventOf(exchange), error: error as Error }))
  announce(asked, 'request:end', exchange)
  const init = { status: 500, statusText: 'Unhandled Exception' }
  return respond(mock, exchange, HttpResponse.json(describeThrown(error), init))
}

function describeThrown(thrown: unknown): object | string {
  if (typeof thrown !== 'object' || thrown === null) return String(thrown)
  const { name, message, stack } = thrown as Error
  return {
    name: String(name ?? 'Error'),
    message: String(message ?? ''),
    stack: String(stack ?? ''),
  }
}

function announce(
  mocks: readonly Mock[],
  name: Extract<EventName, 'request:start' | 'request:unhandled' | 'request:end'>,
  exchange: Exchange,
): void {
  for (const mock of mocks) mock.events.emit(name, () => eventOf(exchange))
}

function eventOf(exchange: Exchange): { request: Request; requestId: string } {
  return { request: exchange.request, requestId: exchange.id }
}
