import { isObject, own, type JsonObject } from '../json.ts'
import { sameName } from '../names.ts'
import type { Parameter } from '../operation.ts'
import { anyItemSchema, anyPropertySchema, declaredNames, mayBe } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import { coerce } from '../wire/coercion.ts'
import { parameterValue } from '../wire/parameters.ts'

/** A test of items, by the query parameters that are named like their properties. */
export function filterOf(
  parameters: readonly Parameter[],
  url: URL,
  schema: Schema,
): (item: JsonObject) => boolean {
  const properties = declaredNames(schema)
  const filters = parameters.flatMap((parameter) => {
    const property = sameName(parameter.name, properties)
    if (property === undefined) return []
    const wanted = valuesOf(parameter, url, anyPropertySchema(schema, property))
    return wanted.length > 0 ? [{ property, wanted }] : []
  })
  return (item) =>
    filters.every(({ property, wanted }) =>
      [own(item, property) ?? []].flat().some((value) => wanted.includes(String(value))),
    )
}

function valuesOf(parameter: Parameter, url: URL, property: Schema): string[] {
  const member = mayBe(property, 'array') ? anyItemSchema(property) : property
  const validator = new Validator('request', 'intent')
  return (
    [parameterValue(parameter, [...url.searchParams]) ?? []]
      .flat()
      .filter((value) => value !== '' && !isObject(value))
      .map(String)
      // What no item could have, such as the `all` of `status=all`, is no filter.
      .filter((text) => validator.accepts(member, coerce(member, text)))
  )
}
