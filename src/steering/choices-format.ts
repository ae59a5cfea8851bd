// Choices as text, for storage and links. Anyone can write either, so all of it is checked.
import { http } from '../core/handlers/http.ts'
import { FAULTS, type Behaviour, type Choices, type Reply, type Route } from './choices.ts'
import { problemOfHeader, type HeaderLine } from './header-lines.ts'

/**
 * Raise it when an older release would misread what this one writes. Version 2 added headers, and
 * version 3 a route's `id` and `times`.
 */
const VERSION = 3

export const LONGEST_DELAY = 3_600_000

type Fields = Readonly<Record<string, unknown>>

export function writeChoices(choices: Choices): string {
  const hasHeaders = [...choices.forced, ...choices.routes].some(
    ({ reply }) => reply && 'status' in reply && reply.headers,
  )
  const hasApiRoutes = choices.routes.some(({ id, times }) => id ?? times)
  // The lowest version that holds them, so that a link opens for someone with an older release.
  return JSON.stringify({ version: hasApiRoutes ? 3 : hasHeaders ? 2 : 1, ...choices })
}

/** Throws an error that names the first thing that is wrong. Unknown fields are dropped. */
export function readChoices(json: string): Choices {
  return readChoiceFields(readVersioned(json, VERSION))
}

export function readChoiceFields(value: unknown): Choices {
  const { scenario, latency = 0, offline = false, off, forced, routes } = fields(value)
  check(typeof offline === 'boolean', 'offline', 'true or false')
  return {
    scenario: scenario === undefined ? undefined : text(scenario, 'The scenario'),
    latency: milliseconds(latency, 'The latency'),
    offline,
    off: list(off, 'off').map((id) => text(id, 'A handler')),
    forced: list(forced, 'forced').map((it) => ({
      endpoint: text(fields(it).endpoint, 'An endpoint'),
      ...readBehaviour(it),
    })),
    routes: list(routes, 'routes').map(readRoute),
  }
}

/** Opens any of the panel's stored formats. */
export function readVersioned(json: string, latest = 1): Fields {
  const stored = fields(JSON.parse(json))
  check(isWithin(stored.version, 1, Infinity), 'version', '1 or a later one')
  if (stored.version <= latest) return stored
  throw new Error(
    `The format's version is ${stored.version}, and this release reads up to ${latest}. Upgrade standin.`,
  )
}

export function readRoute(value: unknown): Route {
  const given = fields(value)
  const method = text(given.method, 'The method').toUpperCase()
  check(/^[A-Z-]+$/.test(method), 'The method', 'a word, such as GET')
  const path = text(given.path, 'The path')
  check(/^(\/|\*|https?:\/\/)/.test(path), 'The path', 'one that starts with /, * or http(s)://')
  check(!/#|\?[^/]/.test(path), 'The path', 'without a query or fragment: it matches any')
  // It throws on a path that no handler takes. Nothing is matched: a link's pattern may never end.
  http.all(path, () => {})
  const operationName = given.operationName ? text(given.operationName, 'The operation') : undefined
  const { delay } = readBehaviour(given)
  const { id, times } = given
  const isId = id === undefined || (typeof id === 'string' && /^[\w-]+$/.test(id))
  check(isId, 'A route’s id', 'made of letters, digits and dashes')
  const isCount = times === undefined || isWithin(times, 1, Number.MAX_SAFE_INTEGER)
  check(isCount, 'The number of times', 'a whole number above 0')
  return { id, method, path, operationName, times, delay, reply: readReply(given.reply) }
}

export function readBehaviour(value: unknown): Behaviour {
  const { delay = 0, reply } = fields(value)
  return {
    delay: milliseconds(delay, 'The delay'),
    reply: reply === undefined ? undefined : readReply(reply),
  }
}

function readReply(value: unknown): Reply {
  const { fault, status, contentType = '', headers, body = '' } = fields(value)
  if (fault !== undefined) {
    const kinds = Object.keys(FAULTS)
    check(kinds.includes(fault as string), 'The fault', `one of ${kinds.join(', ')}`)
    return { fault } as Reply
  }
  check(isWithin(status, 200, 599), 'The status', 'a whole number from 200 to 599')
  const isHeaderValue = typeof contentType === 'string' && /^[ -~]*$/.test(contentType)
  check(isHeaderValue, 'The content type', 'one line of ASCII, such as application/json')
  const lines = list(headers, 'The headers').map(readHeader)
  return {
    status,
    contentType,
    headers: lines.length > 0 ? lines : undefined,
    body: text(body, 'The body'),
  }
}

function readHeader(pair: unknown): HeaderLine {
  const [name, value] = list(pair, 'A header')
  const line = [text(name, 'A header’s name'), text(value, 'A header’s value')] as const
  const problem = problemOfHeader(line)
  if (problem) throw new Error(problem)
  return line
}

function milliseconds(value: unknown, subject: string): number {
  const expected = `a whole number of milliseconds from 0 to ${LONGEST_DELAY}`
  check(isWithin(value, 0, LONGEST_DELAY), subject, expected)
  return value
}

function text(value: unknown, subject: string): string {
  check(typeof value === 'string', subject, 'text')
  return value
}

function list(value: unknown = [], subject: string): unknown[] {
  check(Array.isArray(value), subject, 'a list')
  return value
}

function fields(value: unknown): Fields {
  return Object(value) as Fields
}

function isWithin(value: unknown, least: number, most: number): value is number {
  return Number.isInteger(value) && (value as number) >= least && (value as number) <= most
}

function check(isMet: boolean, subject: string, expected: string): asserts isMet {
  if (!isMet) throw new Error(`${subject} must be ${expected}.`)
}
