import type { JsonObject } from '../json.ts'
import {
  LIST_KEYWORDS,
  MAP_KEYWORDS,
  NUMERIC_KEYWORDS,
  SINGLE_KEYWORDS,
  type Schema,
} from './schema.ts'

const COPIED = [
  ...NUMERIC_KEYWORDS,
  'description',
  'enum',
  'format',
  'pattern',
  'uniqueItems',
  'required',
  'readOnly',
  'writeOnly',
  'examples',
  'default',
] as const

/** Plain JSON Schema 2020-12, with all that it refers to in its own `$defs`. */
export function toJsonSchema(root: Schema): JsonObject {
  const names = new Map<Schema, string>()
  const taken = new Set<string>()
  const open = new Set<Schema>()

  const refTo = (target: Schema): string => {
    if (!names.has(target)) {
      let name = (target.name ?? 'Schema').replace(/\W/g, '_')
      if (taken.has(name)) name += `-${taken.size}`
      taken.add(name)
      names.set(target, name)
    }
    return `#/$defs/${names.get(target)}`
  }

  const write = (schema: Schema): JsonObject | false => {
    if (schema.isNever) return false
    if (open.has(schema)) return { $ref: refTo(schema) }
    open.add(schema)
    const { types, ref, dependentRequired } = schema
    const entries: Array<readonly [string, unknown]> = [
      ['$ref', ref && refTo(ref())],
      ['type', types?.length === 1 ? types[0] : types],
      ['dependentRequired', dependentRequired && Object.fromEntries(dependentRequired)],
      ...COPIED.map((key) => [key, schema[key]] as const),
      ...SINGLE_KEYWORDS.map((key) => [key, schema[key] && write(schema[key])] as const),
      ...LIST_KEYWORDS.map((key) => [key, schema[key]?.map(write)] as const),
      ...MAP_KEYWORDS.map((key) => [key, schema[key] && writeAll(schema[key])] as const),
    ]
    open.delete(schema)
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined))
  }
  const writeAll = (schemas: Map<string, Schema>): JsonObject =>
    Object.fromEntries([...schemas].map(([name, schema]) => [name, write(schema)]))

  // Many consumers want the keywords at the top, and no lone reference.
  const isAlias = root.ref && Object.keys(write(root)).length === 1
  names.clear()
  taken.clear()
  const written = write(isAlias ? root.ref!() : root) || { not: {} }
  const definitions: Array<[string, unknown]> = []
  // The map grows as it is read.
  for (const [schema, name] of names) definitions.push([name, write(schema)])
  return definitions.length > 0 ? { ...written, $defs: Object.fromEntries(definitions) } : written
}
