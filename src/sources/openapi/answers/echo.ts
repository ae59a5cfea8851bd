import { wordsOf } from '../../../sample-data/scalars.ts'
import type { PathValues } from '../contract/request-check.ts'
import { asObject, type JsonObject } from '../json.ts'
import { conform } from '../samples/conform.ts'
import { anyPropertySchema, declaredNames } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { coerce } from '../wire/coercion.ts'

/** The property that a path parameter stands for: `pet_id` may be `petId`, or else `id`. */
export function propertyFor(parameter: string, properties: readonly string[]): string | undefined {
  const words = wordsOf(parameter).split(' ')
  const spelt = (text: string): string | undefined =>
    properties.find((property) => wordsOf(property).replace(/ /g, '') === text)
  return spelt(words.join('')) ?? spelt(words.at(-1)!)
}

export function pick(object: JsonObject, names: readonly string[]): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([name]) => names.includes(name)))
}

/** Puts what a request said into a generated object, so that `/pets/7` gives the pet with id 7. */
export function echo(
  sample: JsonObject,
  schema: Schema,
  request: { params: PathValues; itemParameter: string | undefined; data: unknown },
): unknown {
  const names = declaredNames(schema)
  const fromPath = Object.entries(request.params).flatMap(([parameter, text]) => {
    const property = propertyFor(parameter, names)
    const isSameName = property !== undefined && wordsOf(property) === wordsOf(parameter)
    // In `/users/{id}/avatar` the id is the user's, and not the avatar's.
    const isMeant = parameter === request.itemParameter || (isSameName && property !== 'id')
    if (property === undefined || !isMeant) return []
    return [[property, coerce(anyPropertySchema(schema, property), text)] as const]
  })
  const said = { ...pick(asObject(request.data), names), ...Object.fromEntries(fromPath) }
  if (Object.keys(said).length === 0) return sample
  return conform({ ...sample, ...said }, schema, sample, 'letter')
}
