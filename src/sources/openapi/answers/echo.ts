import type { PathValues } from '../contract/request-check.ts'
import { asObject, isObject, type JsonObject } from '../json.ts'
import { propertyFor, sameName, spellingOf } from '../names.ts'
import { conform } from '../samples/conform.ts'
import { anyItemSchema, anyPropertySchema, declaredNames, mayBe } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { coerce } from '../wire/coercion.ts'

export function pick(object: JsonObject, names: readonly string[]): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([name]) => names.includes(name)))
}

/** Data as the schema spells it, at every level: `Body` as `body`, and 30 as "30" in a string. */
export function respelt(data: unknown, schema: Schema): unknown {
  if (Array.isArray(data)) return data.map((item) => respelt(item, anyItemSchema(schema)))
  if (!isObject(data)) return retyped(data, schema)
  const names = declaredNames(schema)
  if (names.length === 0) return data
  const members = Object.entries(data).map(([written, member]) => {
    const declared = sameName(written, names) ?? written
    const name = Object.hasOwn(data, declared) ? written : declared
    return [name, respelt(member, anyPropertySchema(schema, name))]
  })
  return Object.fromEntries(members)
}

/** One description of a property often has a number where another has text. */
function retyped(value: unknown, schema: Schema): unknown {
  if (typeof value !== 'number' && typeof value !== 'string') return value
  const isNumeric = mayBe(schema, 'number') || mayBe(schema, 'integer')
  if (isNumeric === mayBe(schema, 'string') || isNumeric === (typeof value === 'number'))
    return value
  return coerce(schema, String(value))
}

/** Puts what a request said into an object, so that `/pets/7` gives the pet with id 7. */
export function echo(
  sample: JsonObject,
  schema: Schema,
  request: { params: PathValues; itemParameter?: string | undefined; data?: unknown },
): JsonObject {
  const names = declaredNames(schema)
  const fromPath = Object.entries(request.params).flatMap(([parameter, text]) => {
    const property = propertyFor(parameter, names)
    if (property === undefined) return []
    // In `/users/{id}/avatar` the id is the user's, and not the avatar's.
    const isNamesake = spellingOf(property) === spellingOf(parameter) && property !== 'id'
    if (parameter !== request.itemParameter && !isNamesake) return []
    return [[property, coerce(anyPropertySchema(schema, property), text)] as const]
  })
  const fromBody = pick(asObject(respelt(request.data, schema)), names)
  const said = { ...fromBody, ...Object.fromEntries(fromPath) }
  if (Object.keys(said).length === 0) return sample
  return asObject(conform({ ...sample, ...said }, schema, sample, 'letter'))
}
