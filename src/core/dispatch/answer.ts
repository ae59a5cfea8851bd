import { stackOf } from '../base/errors.ts'
import { logError } from '../base/log.ts'
import type { MaybePromise } from '../base/types.ts'
import { jarOf } from '../cookies/cookie-jar.ts'
import { faultVerdict, type Pass, type Verdict } from '../exchange/network.ts'
import { describeHandler } from '../handlers/any-handler.ts'
import { setCookiesOf } from '../http/headers.ts'
import { HttpResponse } from '../http/http-response.ts'
import { isPassthroughResponse } from '../http/passthrough.ts'
import {
  discardBody,
  hasForeignBody,
  splitResponse,
  takeResponse,
  withWholeBody,
} from '../http/response-copy.ts'
import { setResponseFields } from '../http/response-fields.ts'
import type { Outcome } from '../journal/journal-entry.ts'
import { failVerification } from '../scope/visit.ts'
import { Passage, type Resolution, type Turn } from './passage.ts'

/** Turns what a handler returned into a verdict. Gives undefined to let the next mock try. */
export function answer(turn: Turn): MaybePromise<Verdict | undefined> {
  const { passage, exchange, mock, resolution } = turn
  if (exchange.isAborted) return giveUp(passage, resolution?.response)
  if (!resolution) return undefined
  const { handler, response, thrown, cause } = resolution
  if (thrown) return crash(passage, describeHandler(handler), thrown.error)
  passage.recording.parsedResult = resolution.parsedResult
  mock.events.emit('request:match', () => ({ ...passage.event(), handler }))

  return response ? answerWith(turn, response, cause) : void (passage.declinedBy = handler)
}

/**
 * Turns a response into a verdict. The response comes from a handler, or from a held call's
 * `respond()`.
 */
export function answerWith(turn: Turn, response: Response, cause?: Error): MaybePromise<Verdict> {
  const { passage, exchange, resolution } = turn
  if (isPassthroughResponse(response)) return pass(passage, 'passthrough')
  if (response.type === 'error') {
    passage.end('failed')
    return (
      faultVerdict(response, exchange.method) ?? { type: 'fail', cause, errorResponse: response }
    )
  }
  passage.end('mocked')
  storeCookies(turn, response)
  if (!hasForeignBody(response)) return respond(passage, response, resolution)
  return withWholeBody(response).then((whole) => respond(passage, whole, resolution))
}

/**
 * Fails an aborted request and discards its response, so that a late resolver cannot affect the
 * next test.
 */
export function giveUp(passage: Passage, response: Response | undefined): Verdict {
  if (response) discardBody(response)
  passage.end('aborted')
  return { type: 'fail' }
}

function storeCookies({ exchange, mock, scope, resolution }: Turn, response: Response): void {
  const setCookies = setCookiesOf(response.headers)
  if (setCookies.length === 0 || !mock.settings.cookies) return
  const pathname = resolution?.defaultCookiePath ?? exchange.url.pathname
  jarOf(scope).store(setCookies, { ...exchange.url, pathname })
}

function respond(
  { asked, exchange, event }: Passage,
  response: Response,
  resolution?: Resolution,
): Verdict {
  const mock = asked[asked.length - 1]!
  response = mock.amend?.(response, exchange) ?? response
  const copy = (): Response => {
    const { delivered, observed } = splitResponse(response)
    response = delivered
    return setResponseFields(observed, { url: exchange.url.href })
  }
  mock.events.emit('response:mocked', () => ({ ...event(), response: copy() }))
  if (resolution && mock.onMocked) {
    const { handler, parsedResult } = resolution
    mock.onMocked({ handler, parsedResult, request: exchange.request, response: copy() })
  }
  return { type: 'respond', response }
}

/** Sends the request to the real network. */
export function pass(passage: Passage, outcome: Outcome): Pass {
  passage.end(outcome)
  const { asked, exchange, event } = passage
  const observers = asked.filter((mock) => mock.events.has('response:bypass'))
  const { tap, headerEdits } = exchange
  let hasResponse = false
  const observe = (response?: Response): void => {
    if (!response) return hasResponse ? undefined : tap?.fail()
    hasResponse = true
    if (!response.url) setResponseFields(response, { url: exchange.url.href })
    for (const { events } of observers)
      events.emit('response:bypass', () => ({ ...event(), response }))
  }
  return {
    type: 'pass',
    headerEdits,
    tap,
    observe: observers.length > 0 || tap ? observe : undefined,
  }
}

/** As in msw, a response that `onUnhandledRequest` throws is the answer. */
export function answerMiss(passage: Passage, response: Response): Verdict {
  passage.end('unhandled')
  return response.type === 'error' ? { type: 'fail' } : respond(passage, takeResponse(response))
}

/** Answers as a server whose code threw would. */
export function crash(passage: Passage, culprit: string, error: unknown): Verdict {
  const { exchange, recording, asked, event } = passage
  const mock = asked[asked.length - 1]!
  const message = `${culprit} threw on ${exchange}, so the client got a 500.`
  logError(message, error)
  failVerification(exchange, { message: `${message}\n${stackOf(error)}`, cause: error })
  recording.error = error
  mock.events.emit('unhandledException', () => ({ ...event(), error: error as Error }))
  passage.end('error')
  const init = { status: 500, statusText: mock.crashStatusText ?? 'Unhandled Exception' }
  return respond(passage, HttpResponse.json(describeThrown(error), init))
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
