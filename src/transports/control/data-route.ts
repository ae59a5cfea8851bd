// A route as the JSON API spells it. It is only ever read as data, so whoever sends one can run no code.
import { bareMessageOf } from '../../core/base/errors.ts'
import { isRecord } from '../../core/base/json.ts'
import {
  checkOptions,
  invalidOption,
  ofType,
  wholeNumber,
  type OptionRule,
} from '../../core/base/option-check.ts'
import { LONGEST_TIMEOUT } from '../../core/exchange/delay.ts'
import type { FaultKind } from '../../core/exchange/network.ts'
import { allowsBody } from '../../core/http/status-text.ts'
import type { Reply, Route } from '../../steering/choices.ts'
import { responseOf, routeHandler } from '../../steering/own-handlers.ts'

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
export function toRoute(given: unknown): Route {
  if (!isRecord(given) || given.path === undefined) {
    throw invalidOption(
      'A route is an object with a "path", such as {"path": "/users", "body": []}.',
    )
  }
  checkOptions('a route', given, RULES)
  const data = given as unknown as DataRoute
  const { method = 'ALL', path, operationName, times, delay = 0 } = data
  const reply = replyOf(data)
  const route = { method: method.toUpperCase(), path, operationName, times, delay, reply }
  // Both are tried now, so that a bad path, header or fault is refused here and not on the first request.
  routeHandler(route, async () => responseOf(reply))
  try {
    responseOf(reply)
  } catch (error) {
    throw invalidOption(`This route cannot answer: ${bareMessageOf(error)}`)
  }
  return route
}

/** A route of the panel, spelled so that posting it would give the same answer. */
export function toDataRoute({
  method,
  path,
  operationName,
  times,
  delay,
  reply,
}: Route): DataRoute {
  const matching = { method, path, operationName, times, delay: delay || undefined }
  if ('fault' in reply) return { ...matching, fault: reply.fault }
  const { status, contentType, body } = reply
  const lines = new Headers(reply.headers?.map(([name, value]): [string, string] => [name, value]))
  if (contentType) lines.set('content-type', contentType)
  const headers = Object.fromEntries(Array.from(lines.keys(), (name) => [name, lines.get(name)!]))
  return { ...matching, status, headers, body: body && allowsBody(status) ? body : undefined }
}

function replyOf({ status, headers, body, fault: kind }: DataRoute): Reply {
  if (kind !== undefined && [status, headers, body].some((it) => it !== undefined)) {
    throw invalidOption(
      'A route with a "fault" gives no answer. Leave out "status", "headers" and "body".',
    )
  }
  if (body !== undefined && !allowsBody(status ?? 200)) {
    throw invalidOption(`An answer with the status ${status} has no body. Leave out "body".`)
  }
  if (kind !== undefined) return { fault: kind }
  const isType = ([name]: [string, string]): boolean => name.toLowerCase() === 'content-type'
  const lines = Object.entries(headers ?? {})
  const others = lines.filter((line) => !isType(line))
  const isText = typeof body === 'string'
  const usualType = body === undefined ? '' : isText ? 'text/plain' : 'application/json'
  return {
    status: status ?? 200,
    contentType: lines.find(isType)?.[1] ?? usualType,
    headers: others.length > 0 ? others : undefined,
    body: isText ? body : (JSON.stringify(body) ?? ''),
  }
}

function text(pattern: RegExp, expected: string): OptionRule {
  return { expected, accepts: (value) => typeof value === 'string' && pattern.test(value) }
}
