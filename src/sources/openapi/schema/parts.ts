import { invalidDocument } from '../../../documents/document-error.ts'
import { memoize } from '../lazy.ts'
import { LIMITS } from '../limits.ts'
import { matchesPattern } from './patterns.ts'
import { allowsType, type Direction, type JsonType, type Schema } from './schema.ts'

/** A schema and all that it takes in through `$ref` and `allOf`, the outermost first. */
export const partsOf: (schema: Schema) => readonly Schema[] = /* @__PURE__ */ memoize((schema) => {
  const parts = new Set([schema])
  for (const part of parts) {
    if (part.ref) parts.add(part.ref())
    for (const member of part.allOf ?? []) parts.add(member)
  }
  return [...parts]
})

/** The same, with every alternative of `oneOf` and `anyOf`: all that might describe a value. */
export const possiblePartsOf: (schema: Schema) => readonly Schema[] = /* @__PURE__ */ memoize(
  (schema) => {
    const parts = new Set(partsOf(schema))
    for (const { oneOf = [], anyOf = [] } of parts) {
      for (const part of [...oneOf, ...anyOf].flatMap(partsOf)) parts.add(part)
    }
    return [...parts]
  },
)

export function allOf(schemas: readonly Schema[]): Schema {
  return schemas.length === 1
    ? schemas[0]!
    : { pointer: schemas[0]?.pointer ?? '', allOf: [...schemas] }
}

/** What a reference points at. Any other schema is its own target. */
export function targetOf(schema: Schema): Schema {
  return schema.ref?.() ?? schema
}

/** The value of a keyword in the first of the parts that has it. */
export function first<Keyword extends keyof Schema>(
  parts: readonly Schema[],
  keyword: Keyword,
): Schema[Keyword] | undefined {
  return parts.find((part) => part[keyword] !== undefined)?.[keyword]
}

/** The types that all the parts allow. Undefined if none names a type. */
export function commonTypes(parts: readonly Schema[]): JsonType[] | undefined {
  const lists = parts.flatMap(({ types }) => (types ? [types] : []))
  if (lists.length === 0) return undefined
  return [...new Set(lists.flat())].filter((type) => lists.every((it) => allowsType(it, type)))
}

/** Whether some value of the schema is of this type, going by `type` or else by its keywords. */
export function mayBe(schema: Schema, type: JsonType): boolean {
  return possiblePartsOf(schema).some((it) => it.types?.includes(type) ?? impliedType(it) === type)
}

export function impliedType(schema: Schema): JsonType | undefined {
  const has = (...keywords: Array<keyof Schema>): boolean =>
    keywords.some((keyword) => schema[keyword] !== undefined)
  if (has('properties', 'patternProperties', 'additionalProperties', 'required')) return 'object'
  if (has('minProperties', 'propertyNames', 'discriminator')) return 'object'
  if (has('items', 'prefixItems', 'contains', 'minItems')) return 'array'
  if (has('minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'))
    return 'number'
  if (/^(u?int\d+|float|double)$/.test(schema.format ?? '')) return 'integer'
  return has('pattern', 'minLength', 'maxLength', 'format') ? 'string' : undefined
}

export function propertyNamesOf(parts: readonly Schema[]): string[] {
  const names = new Set<string>()
  const seen = new Set<Schema>()
  // A base's properties come first, as a server would write them.
  const visit = (part: Schema, depth: number): void => {
    if (seen.has(part)) return
    seen.add(part)
    checkComposition(part, depth)
    for (const base of [part.ref?.() ?? [], part.allOf ?? []].flat()) visit(base, depth + 1)
    for (const name of part.properties?.keys() ?? []) names.add(name)
  }
  for (const part of parts) visit(part, 0)
  return [...names]
}

export function checkComposition({ pointer }: Schema, depth: number): void {
  if (depth <= LIMITS.compositionDepth) return
  throw invalidDocument(
    `#${pointer}`,
    `The schemas that lead here are over the limit of ${LIMITS.compositionDepth} levels. Flatten them.`,
  )
}

/** What one schema's `properties` and `patternProperties` say about a property. */
export function declarationsOf(schema: Schema, name: string): Schema[] {
  const declared = schema.properties?.get(name)
  const found = declared ? [declared] : []
  for (const [pattern, patterned] of schema.patternProperties ?? []) {
    if (matchesPattern(pattern, name)) found.push(patterned)
  }
  return found
}

/** All that the parts ask of a property. */
export function propertySchema(parts: readonly Schema[], name: string): Schema {
  const isDeclared = parts.some((part) => declarationsOf(part, name).length > 0)
  return allOf(
    parts.flatMap((part) => {
      const declarations = declarationsOf(part, name)
      if (declarations.length > 0) return declarations
      return part.additionalProperties ?? (isDeclared ? [] : (part.unevaluatedProperties ?? []))
    }),
  )
}

/** All that the parts ask of the item at an index. */
export function itemSchema(parts: readonly Schema[], index: number): Schema {
  const declared = parts.flatMap((part) => part.prefixItems?.[index] ?? part.items ?? [])
  return allOf(declared.length > 0 ? declared : parts.flatMap((it) => it.unevaluatedItems ?? []))
}

/** For a value whose alternative is not known: what some part says of a property. */
export function anyPropertySchema(schema: Schema, name: string): Schema {
  const parts = possiblePartsOf(schema)
  const declared = parts.flatMap((part) => declarationsOf(part, name))
  const others = parts.flatMap((part) => part.additionalProperties ?? [])
  return anyOf(declared.length > 0 ? declared : others)
}

export function anyItemSchema(schema: Schema, index: number = 0): Schema {
  return anyOf(possiblePartsOf(schema).flatMap((it) => it.prefixItems?.[index] ?? it.items ?? []))
}

/** What some part says of the value at a path of properties and indices. */
export function anySchemaAt(schema: Schema, path: ReadonlyArray<string | number>): Schema {
  const step = (at: Schema, key: string | number): Schema =>
    typeof key === 'number' ? anyItemSchema(at, key) : anyPropertySchema(at, key)
  return path.reduce(step, schema)
}

function anyOf(schemas: Schema[]): Schema {
  return schemas.length > 1 ? { pointer: schemas[0]!.pointer, anyOf: schemas } : allOf(schemas)
}

/** The properties that any alternative declares. */
export function declaredNames(schema: Schema | undefined): readonly string[] {
  return schema ? namesIn(schema) : []
}

const namesIn = /* @__PURE__ */ memoize((schema: Schema) =>
  propertyNamesOf(possiblePartsOf(schema)),
)

/** Whether a property never travels in this direction. */
export function isWithheld(parts: readonly Schema[], name: string, direction: Direction): boolean {
  const flag = direction === 'request' ? 'readOnly' : 'writeOnly'
  return parts.some((part) => {
    const property = part.properties?.get(name)
    return property !== undefined && partsOf(property).some((it) => it[flag])
  })
}
