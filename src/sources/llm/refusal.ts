import { isRecord } from '../../core/base/json.ts'
import {
  checkOptions,
  invalidOption,
  ofType,
  wholeNumber,
  type OptionRule,
} from '../../core/base/option-check.ts'
import { LONGEST_TIMEOUT } from '../../core/exchange/delay.ts'
import type { Exchange } from '../../core/exchange/exchange.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { noteDecoded } from '../../core/scope/visit.ts'
import type { Endpoint, Refusal } from './api.ts'
import type { LlmError } from './types.ts'

const STATUS = /* @__PURE__ */ wholeNumber(400, 599, 'a status from 400 to 599')

export const MILLISECONDS: OptionRule = {
  expected: 'a number of milliseconds',
  accepts: (value) => typeof value === 'number' && value >= 0 && value <= LONGEST_TIMEOUT,
}

export const ERROR: OptionRule = {
  expected: 'a status from 400 to 599, or an object such as { status: 429 }',
  accepts: (value) => STATUS.accepts(value) || isRecord(value),
}

const MESSAGES: Readonly<Record<number, string>> = {
  401: 'The API key is not valid.',
  402: 'The account has no credit left.',
  403: 'The API key may not use this resource.',
  404: 'The model was not found.',
  408: 'The request timed out.',
  413: 'The request is too large.',
  429: 'The rate limit has been reached.',
  503: 'The model is overloaded.',
  504: 'The request timed out.',
  529: 'The model is overloaded.',
}

/** As short as can be, so that a test of retries does not wait. Some clients take 0 for no advice. */
const RETRY_AFTER_MS = 1

/** Checks the inside of what `ERROR` has accepted. */
export function checkError(caller: string, error: number | LlmError | undefined): void {
  if (typeof error !== 'object') return
  checkOptions(`the error in ${caller}`, error, {
    status: STATUS,
    message: ofType('string'),
    code: ofType('string'),
    retryAfter: MILLISECONDS,
  })
  if (error.status === undefined) {
    throw invalidOption(`The error in ${caller} needs a status, as in { status: 429 }.`)
  }
}

export function toRefusal(given: number | LlmError): Refusal {
  const error = typeof given === 'number' ? { status: given } : given
  const { status } = error
  const usual = status < 500 ? 'The request is not valid.' : 'The server had an error.'
  const isTemporary = status === 408 || status === 429 || status >= 500
  return {
    ...error,
    message: error.message ?? MESSAGES[status] ?? usual,
    retryAfter: error.retryAfter ?? (isTemporary ? RETRY_AFTER_MS : undefined),
  }
}

export function refuse(
  endpoint: Endpoint,
  given: number | LlmError,
  exchange: Exchange | undefined,
): Response {
  const error = toRefusal(given)
  const { status, message, retryAfter } = error
  noteDecoded(exchange, { response: { error: { status, message } } })
  const headers: Record<string, string> = {}
  if (retryAfter !== undefined) {
    headers['retry-after'] = String(Math.ceil(retryAfter / 1000))
    headers['retry-after-ms'] = String(retryAfter)
  }
  const body = endpoint.errorBody(error)
  return typeof body === 'string'
    ? HttpResponse.text(body, { status, headers })
    : HttpResponse.json(body, { status, headers })
}

/** For a request that the provider could not read either. */
export function refuseMalformed(
  endpoint: Endpoint,
  field: string | undefined,
  exchange: Exchange | undefined,
): Response {
  const message = `The body must be a JSON object${field ? ` with "${field}"` : ''}.`
  return refuse(endpoint, { status: 400, message }, exchange)
}
