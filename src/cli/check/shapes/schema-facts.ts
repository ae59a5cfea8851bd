// What a schema says about shape. Formats, ranges and enums are about values, and are left out.
import { memoize } from '../../../sources/openapi/lazy.ts'
import {
  allOf,
  commonTypes,
  declarationsOf,
  impliedType,
  isWithheld,
  partsOf,
  propertyNamesOf,
} from '../../../sources/openapi/schema/parts.ts'
import { typeOf, type JsonType, type Schema } from '../../../sources/openapi/schema/schema.ts'

export type ValueType = Exclude<JsonType, 'integer' | 'null'>

export function typeOfValue(value: unknown): ValueType {
  return (typeof value === 'number' ? 'number' : typeOf(value)) as ValueType
}

/** Empty if any type will do. */
export function allowedTypes(schemas: readonly Schema[]): ValueType[] {
  const types = typesOfAny(schemas, []) ?? []
  return [
    ...new Set(types.flatMap((it) => (it === 'null' ? [] : it === 'integer' ? 'number' : it))),
  ]
}

function typesOfAny(schemas: readonly Schema[], outer: readonly Schema[]): JsonType[] | undefined {
  const lists = schemas.filter((it) => !outer.includes(it)).map((it) => typesOf(it, [...outer, it]))
  return lists.every((list) => list !== undefined) ? lists.flat() : undefined
}

function typesOf(schema: Schema, outer: readonly Schema[]): JsonType[] | undefined {
  const parts = partsOf(schema)
  const branches = branchesOf(schema)
  const implied = parts.map(impliedType).find(Boolean)
  return (
    commonTypes(parts) ??
    parts.find((part) => part.enum)?.enum!.map(typeOf) ??
    (branches.length > 0 ? typesOfAny(branches, outer) : undefined) ??
    // A format or a bound says too little: `int64` is as often a string as a number.
    (implied === 'object' || implied === 'array' ? [implied] : undefined)
  )
}

function branchesOf(schema: Schema): Schema[] {
  return partsOf(schema).flatMap(({ oneOf = [], anyOf = [] }) => [...oneOf, ...anyOf])
}

/** All that may describe a value: alternatives, subtypes and conditional parts too. */
const reachableFrom: (schema: Schema) => Schema[] = memoize((schema) => {
  const parts = new Set(partsOf(schema))
  for (const part of parts) {
    const others = [
      ...(part.oneOf ?? []),
      ...(part.anyOf ?? []),
      ...(part.discriminator?.variants().values() ?? []),
      ...(part.dependentSchemas?.values() ?? []),
      ...[part.then ?? [], part.else ?? []].flat(),
    ]
    for (const other of others.flatMap(partsOf)) parts.add(other)
  }
  return [...parts]
})

/**
 * What the parts of each schema say about a member. Parts that always apply count as one, so that
 * one which only adds a description does not make it look as if any type would do.
 */
function memberSchemas(schemas: readonly Schema[], pick: (part: Schema) => Schema[]): Schema[] {
  const found = schemas.flatMap((schema) => {
    const always = partsOf(schema).flatMap(pick)
    const sometimes = reachableFrom(schema)
      .flatMap(pick)
      .filter((it) => !always.includes(it))
    return always.length > 0 ? [allOf(always), ...sometimes] : sometimes
  })
  return [...new Set(found)]
}

export function fieldSchemas(schemas: readonly Schema[], name: string): Schema[] {
  const sent = schemas.filter((schema) => !isWithheld(partsOf(schema), name, 'response'))
  const declared = memberSchemas(sent, (part) => declarationsOf(part, name))
  if (declared.length > 0) return declared
  // A field that is required but never described is there all the same, with any type.
  return sent
    .flatMap(reachableFrom)
    .flatMap(({ required, pointer }) => (required?.includes(name) ? { pointer } : []))
}

export function itemSchemas(schemas: readonly Schema[]): Schema[] {
  const positional = schemas.flatMap(reachableFrom).flatMap(({ prefixItems = [] }) => prefixItems)
  return [
    ...positional,
    ...memberSchemas(schemas, ({ items }) => (items && !items.isNever ? [items] : [])),
  ]
}

/** The schemas of the fields that are not declared by name. */
export function mapSchemas(schemas: readonly Schema[]): Schema[] {
  return memberSchemas(schemas, (part) =>
    [part.additionalProperties ?? [], part.unevaluatedProperties ?? []]
      .flat()
      .filter((it) => !it.isNever),
  )
}

/**
 * By the letter, a schema allows any field unless it says otherwise. But authors list what a server
 * sends, so only an object that lists nothing, or that says so itself, is taken to be open.
 */
export function takesAnyField(schema: Schema): boolean {
  const isClosed = (part: Schema): boolean =>
    Boolean(
      part.properties?.size || part.patternProperties?.size || part.additionalProperties?.isNever,
    )
  const isOpen = (it: Schema): boolean => mayBeObject(it) && !reachableFrom(it).some(isClosed)
  const hasOwnFields = partsOf(schema).some(isClosed)
  return (
    mapSchemas([schema]).length > 0 ||
    isOpen(schema) ||
    (!hasOwnFields && branchesOf(schema).some(isOpen))
  )
}

/** The fields that an object may have whichever alternative it is. */
export function ownFields(schemas: readonly Schema[]): string[] {
  const [first = [], ...others] = schemas.filter(mayBeObject).map((schema) => {
    const parts = certainPartsOf(schema)
    return propertyNamesOf(parts).filter((name) => !isWithheld(parts, name, 'response'))
  })
  return first.filter((name) => others.every((names) => names.includes(name)))
}

export function isRequired(schema: Schema, name: string): boolean {
  return certainPartsOf(schema).some(({ required }) => required?.includes(name))
}

/** With the one alternative that is an object, which is how "this, or null" is written. */
function certainPartsOf(schema: Schema): readonly Schema[] {
  const [only, another] = branchesOf(schema).filter(mayBeObject)
  return only && !another ? [...partsOf(schema), ...partsOf(only)] : partsOf(schema)
}

function mayBeObject(schema: Schema): boolean {
  return typesOf(schema, [schema])?.includes('object') ?? true
}
