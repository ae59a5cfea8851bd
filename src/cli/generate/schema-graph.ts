import { unlessBroken } from '../../sources/openapi/document/document.ts'
import type { Schema } from '../../sources/openapi/schema/schema.ts'

export function targetOf({ ref }: Schema): Schema | undefined {
  return ref && unlessBroken(ref)
}

/** A cycle is spelt out many times over, and asks this at each reference. */
const sameValues = new WeakMap<Schema, ReadonlySet<Schema>>()

/** The schema, and all that describe the same value as it does. TypeScript allows no cycle in these. */
export function sameValueSchemas(start: Schema): ReadonlySet<Schema> {
  if (!sameValues.has(start)) sameValues.set(start, reach(start, operandsOf))
  return sameValues.get(start)!
}

/** Whether a request's value and a response's have different types. */
export function dependsOnDirection(start: Schema): boolean {
  const reached = reach(start, (schema) => [...operandsOf(schema), ...membersOf(schema)])
  return [...reached].some(({ readOnly, writeOnly }) => readOnly || writeOnly)
}

function reach(start: Schema, next: (schema: Schema) => readonly Schema[]): Set<Schema> {
  const reached = new Set([start])
  for (const schema of reached) for (const other of next(schema)) reached.add(other)
  return reached
}

function operandsOf(schema: Schema): Schema[] {
  const { allOf = [], oneOf = [], anyOf = [] } = schema
  return [targetOf(schema) ?? [], allOf, oneOf, anyOf].flat()
}

function membersOf(schema: Schema): Schema[] {
  const { properties, patternProperties, additionalProperties, items, prefixItems } = schema
  const named = [...(properties?.values() ?? []), ...(patternProperties?.values() ?? [])]
  return [named, additionalProperties ?? [], items ?? [], prefixItems ?? []].flat()
}
