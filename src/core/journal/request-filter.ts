import { describeValue } from '../base/errors.ts'
import { invalidOption, nearestName } from '../base/option-check.ts'
import type { AnyHandler, HandlerLike } from '../handlers/any-handler.ts'
import type { Mismatch } from '../handlers/conditions/compare.ts'
import {
  findMismatches,
  hasConditions,
  type Conditions,
} from '../handlers/conditions/conditions.ts'
import { optionsOf } from '../handlers/declaration.ts'
import { asHandler, type PlainHandler } from '../handlers/handler-list.ts'
import { splitUrl, type UrlParts } from '../http/url.ts'
import { compilePath, isPath } from '../routing/path-pattern.ts'
import { factsOf } from './entry-view.ts'
import type { Recording } from './recording.ts'

/** `'POST /users/:id'`, a path or RegExp alone, a handler, or a handler's name. */
export type RequestFilter = string | RegExp | HandlerLike | PlainHandler

export interface CompiledFilter {
  /** For messages. */
  readonly description: string
  /** Whether the method, URL or handler fits. Conditions are not looked at. */
  selects(request: Pick<Recording, 'method' | 'url' | 'handlers'>): boolean
  /** How a request differs from the conditions. */
  mismatches(recording: Recording): Mismatch[]
}

export const METHOD_AND_PATH: RegExp = /^(?:([a-z-]+)\s+)?([/*].*|\w+:\/\/.*)$/i

/** `known` are the handlers that a name may refer to. */
export function compileFilter(
  filter: RequestFilter | undefined,
  conditions: Conditions,
  known: () => readonly AnyHandler[],
): CompiledFilter {
  return {
    ...selectorOf(filter, known),
    mismatches(recording: Recording): Mismatch[] {
      const found = hasConditions(conditions) ? findMismatches(conditions, factsOf(recording)) : []
      if (Array.isArray(found)) return found
      throw invalidOption(
        'The journal cannot wait for an async test or schema. Use a synchronous one.',
      )
    },
  }
}

function selectorOf(
  filter: RequestFilter | undefined,
  known: () => readonly AnyHandler[],
): Omit<CompiledFilter, 'mismatches'> {
  if (filter === undefined) return { description: 'any request', selects: () => true }
  const handler = asHandler(filter)
  if (handler) {
    const description = `the handler ${handler.info?.header}`
    // A filter that can match nothing would let "was never called" pass by accident.
    if (!known().includes(handler)) {
      throw invalidOption(
        `The filter is ${description}, which this mock does not have. Pass the one that it was given, or its name.`,
      )
    }
    return { description, selects: ({ handlers }) => handlers.includes(handler) }
  }
  if (!isPath(filter)) {
    throw invalidOption(
      `A filter is a string such as "POST /users/:id", a handler or a handler's name, but got ${describeValue(filter)}. Conditions go in the second argument.`,
    )
  }

  const names = known().flatMap((it) => optionsOf(it).name ?? [])
  if (typeof filter === 'string' && names.includes(filter)) {
    const selects: CompiledFilter['selects'] = ({ handlers }) =>
      handlers.some((it) => optionsOf(it).name === filter)
    return { description: `the handler "${filter}"`, selects }
  }
  const parts = typeof filter === 'string' ? METHOD_AND_PATH.exec(filter) : undefined
  const path = typeof filter === 'string' ? parts?.[2] : filter
  if (path === undefined) {
    const nearest = nearestName(String(filter), names)
    const hint = nearest
      ? `Did you mean "${nearest}"?`
      : 'A path starts with "/", as in "GET /users".'
    throw invalidOption(`No handler is named "${String(filter)}". ${hint}`)
  }
  const pattern = compilePath(path)
  if (pattern.query) {
    throw invalidOption(
      `The filter "${String(filter)}" has a query. Move it to the second argument: { query: { … } }.`,
    )
  }
  const wanted = methodOf(parts?.[1])
  // A relative path is tried on any origin, and then under the option `baseUrl`, as a handler's
  // path is.
  const fits = (url: UrlParts): boolean =>
    Boolean(pattern.match(url, url.origin) ?? pattern.match(url))
  return {
    description: String(filter),
    selects: ({ method: actual, url }) =>
      (!wanted || wanted === actual.toUpperCase()) &&
      // A WebSocket's handshake has an `http:` URL.
      (fits(url) ||
        (String(path).startsWith('ws') && fits(splitUrl(url.href.replace(/^http/, 'ws'))))),
  }
}

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']

/**
 * Any method is accepted, except a near miss of a common method. That is a typo, and would match
 * nothing.
 */
function methodOf(written: string | undefined): string | undefined {
  const method = written?.toUpperCase()
  if (method === undefined || method === 'ALL') return undefined
  const nearest = METHODS.includes(method) ? undefined : nearestName(method, METHODS)
  if (nearest)
    throw invalidOption(`The filter's method is "${written}". Did you mean "${nearest}"?`)
  return method
}
