import { bypassEdits } from './bypass.ts'
import { runFor } from './current-exchange.ts'
import { wait } from './delay.ts'
import { stackOf } from './errors.ts'
import type { EventName } from './events.ts'
import { Exchange, type IncomingRequest } from './exchange.ts'
import { describeHandler } from './handlers/any-handler.ts'
import { setCookiesOf } from './headers.ts'
import type { Outcome } from './journal/journal-entry.ts'
import { Recording } from './journal/recording.ts'
import { logError } from './log.ts'
import type { Mock } from './mock.ts'
import { faultVerdict, type Pass, type Verdict } from './network.ts'
import { isPassthroughResponse } from './passthrough.ts'
import { HttpResponse } from './responses/http-response.ts'
import { hasForeignBody, splitResponse, withWholeBody } from './responses/response-copy.ts'
import { setResponseFields } from './responses/response-fields.ts'
import type { Resolution } from './scope.ts'
import { applyStrategies, isPageAsset, noteUnanswered } from './unhandled.ts'

/** One request on its way through the mocks. */
interface Passage {
  readonly exchange: Exchange
  readonly recording: Recording
  readonly asked: Mock[]
  /** Whether it is one of a batch, which has the latency once for all its parts. */
  readonly isPart: boolean
}

/**
 * Decides what happens to one request. The mocks are asked in order, the newest first,
 * until one has a handler for it.
 */
export function dispatch(
  mocks: readonly Mock[],
  incoming: IncomingRequest,
  isPart: boolean = false,
): Promise<Verdict> {
  const exchange = new Exchange(incoming, (part) => dispatch(mocks, part, true))
  const passage: Passage = { exchange, recording: new Recording(exchange), asked: [], isPart }
  return new Promise((resolve) => {
    const conclude = (verdict: Verdict): void => resolve(passage.recording.conclude(verdict))
    exchange.onAbort((error) => resolve({ type: 'fail', error }))
    decide(mocks, passage).then(conclude, (error: unknown) =>
      conclude(crash(passage, 'An event listener or the onUnhandledRequest callback', error)),
    )
  })
}

async function decide(mocks: readonly Mock[], passage: Passage): Promise<Verdict> {
  const { exchange, recording, asked } = passage
  const unmarked = bypassEdits(exchange.incoming.header('accept'))
  let declined: Resolution | undefined

  for (const mock of mocks) {
    if (!mock.settings.covers(exchange.url)) continue
    asked.push(mock)
    const scope = mock.scope()
    exchange.failures = scope.failures
    exchange.store = scope.store
    exchange.url.base = mock.settings.base
    if (!unmarked) scope.journal.add(recording, mock.settings.journal)
    if (mock.settings.cookies && !unmarked) scope.jar.addTo(exchange)
    announce([mock], 'request:start', exchange)

    const resolution = unmarked ? undefined : await scope.resolve(exchange)
    const { latency } = mock.settings
    if (latency && !passage.isPart && resolution && isAnswer(resolution)) {
      await runFor(exchange, () => wait(latency))
    }
    // After a reset, nothing that a resolver still does may reach the next test.
    if (exchange.isAborted) return abandon(passage, resolution?.response)
    if (!resolution) continue
    const { handler, response, thrown } = resolution
    if (thrown) return crash(passage, describeHandler(handler), thrown.error)
    recording.parsedResult = resolution.parsedResult
    mock.events.emit('request:match', () => ({ ...eventOf(exchange), handler }))
    declined = resolution
    if (!response) continue

    if (isPassthroughResponse(response)) return pass(end(passage, 'passthrough'))
    if (response.type === 'error') {
      end(passage, 'failed')
      return (
        faultVerdict(response, exchange.method) ?? {
          type: 'fail',
          cause: resolution.cause,
          errorResponse: response,
        }
      )
    }
    end(passage, 'mocked')
    const setCookies = setCookiesOf(response.headers)
    if (setCookies.length > 0 && mock.settings.cookies) {
      const { defaultCookiePath: pathname = exchange.url.pathname } = resolution
      scope.jar.store(setCookies, { ...exchange.url, pathname })
    }
    const sendable = hasForeignBody(response) ? await withWholeBody(response) : response
    return respond(mock, exchange, sendable, resolution)
  }

  if (unmarked)
    return { ...pass(end(passage, 'passthrough')), headerEdits: unmarked, bypassed: true }
  if (!declined) return miss(passage)
  noteUnanswered(asked, exchange, declined.handler)
  return pass(end(passage, 'passthrough'))
}

function isAnswer({ response, thrown }: Resolution): boolean {
  return response ? !isPassthroughResponse(response) : thrown !== undefined
}

async function miss(passage: Passage): Promise<Verdict> {
  const { exchange, asked } = passage
  announce(asked, 'request:unhandled', exchange)
  const refusal = await applyStrategies(asked, exchange)
  // A dev server's modules would crowd everything else out of the journal.
  if (isPageAsset(exchange)) passage.recording.withdraw()
  end(passage, 'unhandled')
  return refusal ? { type: 'fail', error: refusal } : pass(passage)
}

function abandon(passage: Passage, response: Response | undefined): Verdict {
  response?.body?.cancel().catch(() => {})
  end(passage, 'aborted')
  return { type: 'fail' }
}

function end(passage: Passage, outcome: Outcome): Passage {
  if (passage.recording.outcome === 'pending') passage.recording.outcome = outcome
  announce(passage.asked, 'request:end', passage.exchange)
  return passage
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

function pass({ asked, exchange }: Passage): Pass {
  const observers = asked.filter((mock) => mock.events.has('response:bypass'))
  const { tap } = exchange
  let hasResponse = false
  const observe = (response?: Response): void => {
    if (!response) return hasResponse ? undefined : tap?.fail()
    hasResponse = true
    if (!response.url) setResponseFields(response, { url: exchange.url.href })
    for (const { events } of observers) {
      events.emit('response:bypass', () => ({ ...eventOf(exchange), response }))
    }
  }
  return {
    type: 'pass',
    headerEdits: exchange.headerEdits,
    observe: observers.length > 0 || tap ? observe : undefined,
    tap,
  }
}

/** Answers as a server whose code threw would. */
function crash(passage: Passage, culprit: string, error: unknown): Verdict {
  const { exchange, recording, asked } = passage
  const mock = asked[asked.length - 1]!
  const message = `${culprit} threw on ${exchange}, so the client got a 500.`
  logError(message, error)
  if (!exchange.isAborted)
    exchange.failures?.add({ message: `${message}\n${stackOf(error)}`, cause: error })
  recording.error = error
  mock.events.emit('unhandledException', () => ({ ...eventOf(exchange), error: error as Error }))
  end(passage, 'error')
  const init = { status: 500, statusText: mock.crashStatusText ?? 'Unhandled Exception' }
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
