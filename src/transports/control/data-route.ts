// A handler as JSON. It is only ever read as data, so whoever sends one can run no code.
import { bareMessageOf } from '../../core/base/errors.ts'
import { isRecord } from '../../core/base/json.ts'
import {
  checkOptions,
  invalidOption,
  ofType,
  wholeNumber,
  type OptionRule,
} from '../../core/base/option-check.ts'
import { delay, LONGEST_TIMEOUT } from '../../core/exchange/delay.ts'
import { fault } from '../../core/exchange/fault.ts'
import type { FaultKind } from '../../core/exchange/network.ts'
import { HttpHandler } from '../../core/handlers/http-handler.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { allowsBody } from '../../core/http/status-text.ts'

export interface DataRoute {
  readonly method?: string
  readonly path: string
  readonly operationName?: string
  readonly times?: number
  readonly delay?: number
  readonly status?: number
  readonly headers?: Readonly<Record<string, string>>
  readonly body?: unknown
  readonly fault?: FaultKind
}

const RULES: Record<keyof DataRoute, OptionRule> = {
  method: text(/^[a-z-]+$/i, 'a word, such as "GET"'),
  path: text(
    /^(?=[/*]|https?:\/\/)([^?#]|\?(?=\/))*$/,
    'a path or URL with no query, such as "/users/:id"',
  ),
  operationName: ofType('string'),
  times: wholeNumber(1, Number.MAX_SAFE_INTEGER, 'a whole number above 0'),
  delay: wholeNumber(0, LONGEST_TIMEOUT, 'a whole number of milliseconds'),
  status: wholeNumber(200, 599, 'a whole number from 200 to 599'),
  headers: {
    expected: 'an object of names and texts, each on one line',
    accepts: (value) =>
      isRecord(value) &&
      Object.values(value).every((it) => typeof it === 'string' && /^[\t -~\x80-\xff]*$/.test(it)),
  },
  body: { expected: 'any value', accepts: () => true },
  fault: ofType('string'),
}

/** Throws an error that names the first thing that is wrong with the route. */
export function handlerOf(given: unknown): HttpHandler {
  if (!isRecord(given) || given.path === undefined) {
    throw invalidOption(
      'A route is an object with a "path", such as {"path": "/users", "body": []}.',
    )
  }
  checkOptions('a route', given, RULES)
  const route = given as unknown as DataRoute
  const { method = 'ALL', path, operationName, times } = route
  const respond = responderOf(route)
  return new HttpHandler(
    method.toUpperCase() === 'ALL' ? /.+/ : method.toUpperCase(),
    path,
    async () => {
      if (route.delay) await delay(route.delay)
      return respond()
    },
    { times, ...(operationName && { body: { operationName } }) },
  )
}

function responderOf({ status, headers, body, fault: kind }: DataRoute): () => Response {
  if (kind !== undefined && [status, headers, body].some((it) => it !== undefined)) {
    throw invalidOption(
      'A route with a "fault" gives no answer. Leave out "status", "headers" and "body".',
    )
  }
  if (body !== undefined && !allowsBody(status ?? 200)) {
    throw invalidOption(`An answer with the status ${status} has no body. Leave out "body".`)
  }
  const respond = (): Response => {
    if (kind !== undefined) return fault(kind)
    if (body === undefined) return new HttpResponse(null, { status, headers })
    return typeof body === 'string'
      ? HttpResponse.text(body, { status, headers })
      : HttpResponse.json(body as object, { status, headers })
  }
  try {
    // Tried now, so that a bad header or fault is refused here and not on the first request.
    respond()
  } catch (error) {
    throw invalidOption(`This route cannot answer: ${bareMessageOf(error)}`)
  }
  return respond
}

function text(pattern: RegExp, expected: string): OptionRule {
  return { expected, accepts: (value) => typeof value === 'string' && pattern.test(value) }
}
