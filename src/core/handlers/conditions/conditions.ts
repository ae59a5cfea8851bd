import type { OptionRule, OptionRules } from '../../base/option-check.ts'
import type { Any, MaybePromise } from '../../base/types.ts'
import { tagOf } from '../../http/body.ts'
import { asBody, fieldsOf, parseBody, type ParsedBody } from '../../http/parsed-body.ts'
import { compare, type Mismatch } from './compare.ts'

/** A validator from Zod, Valibot or any other library that follows https://standardschema.dev. */
export interface StandardSchema {
  readonly '~standard': { validate(value: unknown): unknown }
}

/**
 * What a value must be. An object matches as a subset, an array item by item, a RegExp as text,
 * a function by returning true, and `undefined` by being absent.
 */
export type Expected =
  | string
  | number
  | boolean
  | null
  | undefined
  // The argument is `any`, because the author of the test knows the shape of the value.
  | ((value: Any) => unknown)
  | StandardSchema
  | object

/** What a request must have, beyond its method and path. */
export interface Conditions {
  /** The query parameters that a request must have, such as `{ page: 2 }`. */
  query?: { readonly [name: string]: Expected }
  /** The headers that a request must have, such as `{ authorization: /^Bearer / }`. */
  headers?: { readonly [name: string]: Expected }
  /** Compared with the parsed JSON or form, or as a string or RegExp with the text. */
  body?: Expected
}

/** The parts of a request that conditions look at. */
export interface RequestFacts {
  readonly url: string
  readonly headers: Pick<Headers, 'get'>
  /** Needed only for a condition on the body. */
  readonly body?: ParsedBody | undefined
}

const RECORD: OptionRule = {
  expected: 'a plain object such as { page: 2 }',
  accepts: (value) => tagOf(value) === 'Object',
}

export const CONDITION_RULES: OptionRules = {
  query: RECORD,
  headers: {
    expected: 'a plain object with a value or test for each header',
    // Headers are looked up by name, so a schema or matcher for them all would never match.
    accepts: (value: Any) => RECORD.accepts(value) && !value['~standard'] && !value.asymmetricMatch,
  },
  body: {
    expected: 'a plain value, not a FormData, URLSearchParams or bytes',
    accepts: isComparable,
  },
}

/** Forms, bytes and collections have no members to compare, so they would never match. */
function isComparable(value: unknown): boolean {
  return !/FormData|URLSearchParams|Blob|File|Map|Set|Promise|.Array|Buffer/.test(tagOf(value))
}

export function hasConditions({ query, headers, body }: Conditions): boolean {
  return query !== undefined || headers !== undefined || body !== undefined
}

/** How a request differs from the conditions. It is a promise only if a test or schema is async. */
export function findMismatches(
  { query, headers, body }: Conditions,
  facts: RequestFacts,
): MaybePromise<Mismatch[]> {
  const found: Array<MaybePromise<Mismatch[]>> = []
  if (query) {
    const search = /\?([^#]*)/.exec(facts.url)?.[1] ?? ''
    found.push(...compare('query', query, fieldsOf(new URLSearchParams(search)), true))
  }
  for (const [name, expected] of Object.entries(headers ?? {})) {
    const actual = facts.headers.get(name) ?? undefined
    found.push(...compare(`headers.${name.toLowerCase()}`, expected, actual, true))
  }
  if (body !== undefined) {
    const isAboutText = typeof body === 'string' || tagOf(body) === 'RegExp'
    const actual = isAboutText ? facts.body?.text : facts.body?.value
    found.push(...compare('body', body, actual, facts.body?.isForm ?? false))
  }
  return found.every(Array.isArray) ? found.flat() : Promise.all(found).then((all) => all.flat())
}

/** Reads a body of some other format as plain data. It uses the body up. */
export type DecodeBody = (request: Request) => Promise<unknown>

const parsedBodies = new WeakMap<Request, Promise<ParsedBody>>()

/** Leaves the request's body unread, and parses it once however many handlers ask. */
export async function mismatchesOf(
  conditions: Conditions,
  request: Request,
  decode?: DecodeBody,
): Promise<Mismatch[]> {
  const { url, headers } = request
  if (conditions.body === undefined) return findMismatches(conditions, { url, headers })
  if (decode) {
    return findMismatches(conditions, { url, headers, body: asBody(await decode(request.clone())) })
  }
  if (!parsedBodies.has(request)) parsedBodies.set(request, parseBody(request.clone()))
  return findMismatches(conditions, { url, headers, body: await parsedBodies.get(request) })
}
