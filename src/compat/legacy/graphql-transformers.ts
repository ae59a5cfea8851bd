import { describeValue } from '../../core/base/errors.ts'
import { isRecord } from '../../core/base/json.ts'
import { invalidResponse, type ResponseTransformer } from './response.ts'
import { json } from './transformers.ts'

type Json = Record<string, unknown>
type ReservedField = '' | 'data' | 'errors' | 'extensions'

export type GraphQLPayload<Payload extends Json> = (payload: Payload) => ResponseTransformer

/** An entry of `errors`. A `GraphQLError` of the `graphql` package fits. */
export interface GraphQLErrorEntry {
  readonly message?: string
  readonly locations?: ReadonlyArray<{ line: number; column: number }> | undefined
  readonly path?: ReadonlyArray<string | number> | undefined
  readonly extensions?: object | undefined
}

export const data: GraphQLPayload<Json> = (payload) => merging({ data: payload })

export const extensions: GraphQLPayload<Json> = (payload) => merging({ extensions: payload })

export function errors<List extends readonly GraphQLErrorEntry[] | null | undefined>(
  list: List,
): ResponseTransformer<string> {
  return list ? merging({ errors: list }) : (res) => res
}

/** Adds a top-level field that the GraphQL specification does not define. */
export function field<Name extends string, Value>(
  name: Name extends ReservedField ? never : Name,
  value: Value,
): ResponseTransformer<string> {
  return (res) => {
    if (name.trim() === '') throw invalidResponse('ctx.field() needs a name that is not empty.')
    if (['data', 'errors', 'extensions'].includes(name)) {
      throw invalidResponse(`ctx.field() cannot set ${describeValue(name)}. Use ctx.${name}().`)
    }
    return merging({ [name]: value })(res)
  }
}

function merging(fields: Json): ResponseTransformer {
  return (res) => json(merge(parseOrEmpty(res.body), fields))(res)
}

function parseOrEmpty(body: string): unknown {
  try {
    return JSON.parse(body)
  } catch {
    return {}
  }
}

/** Objects merge deeply, lists are joined, and anything else is replaced. */
function merge(earlier: unknown, later: unknown): unknown {
  if (Array.isArray(earlier) && Array.isArray(later)) return [...earlier, ...later]
  if (!isRecord(earlier) || !isRecord(later)) return later
  const merged = Object.entries(later).map(([key, value]) => [key, merge(earlier[key], value)])
  return { ...earlier, ...Object.fromEntries(merged) }
}
