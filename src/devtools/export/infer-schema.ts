import { groupBy } from '../../core/base/group-by.ts'

export interface Schema {
  type?: string | string[]
  properties?: Record<string, Schema>
  required?: string[]
  items?: Schema
}

type JsonObject = Record<string, unknown>

const DEEPEST = 32

/** The narrowest plain JSON Schema that all of the values meet. */
export function inferSchema(values: readonly unknown[], depth: number = 0): Schema {
  if (values.length === 0 || depth > DEEPEST) return {}
  const seen = new Set(values.map(typeOf))
  if (seen.has('number')) seen.delete('integer')
  const schema: Schema = { type: seen.size === 1 ? [...seen][0]! : [...seen] }
  if (seen.has('array')) schema.items = inferSchema(values.filter(Array.isArray).flat(), depth + 1)
  if (!seen.has('object')) return schema

  const objects = values.filter((value): value is JsonObject => typeOf(value) === 'object')
  const members = [...groupBy(objects.flatMap(Object.entries), ([name]) => name)]
  const schemaOf = (pairs: Array<[string, unknown]>): Schema =>
    inferSchema(
      pairs.map(([, value]) => value),
      depth + 1,
    )
  schema.properties = Object.fromEntries(members.map(([name, pairs]) => [name, schemaOf(pairs)]))
  const always = members.filter(([, pairs]) => pairs.length === objects.length)
  if (always.length > 0) schema.required = always.map(([name]) => name)
  return schema
}

function typeOf(value: unknown): string {
  if (value === null) return 'null'
  if (Array.isArray(value)) return 'array'
  return Number.isInteger(value) ? 'integer' : typeof value
}
