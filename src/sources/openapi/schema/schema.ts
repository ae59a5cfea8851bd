export type JsonType = 'null' | 'boolean' | 'integer' | 'number' | 'string' | 'array' | 'object'

export const NUMERIC_KEYWORDS = [
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'multipleOf',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'minContains',
  'maxContains',
  'minProperties',
  'maxProperties',
] as const

export const SINGLE_KEYWORDS = [
  'not',
  'if',
  'then',
  'else',
  'items',
  'contains',
  'unevaluatedItems',
  'additionalProperties',
  'unevaluatedProperties',
  'propertyNames',
  'contentSchema',
] as const

export const LIST_KEYWORDS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'] as const
export const MAP_KEYWORDS = ['properties', 'patternProperties', 'dependentSchemas'] as const

export type NumericKeyword = (typeof NUMERIC_KEYWORDS)[number]

type Keywords = { [Keyword in NumericKeyword]?: number } & {
  [Keyword in (typeof SINGLE_KEYWORDS)[number]]?: Schema
} & { [Keyword in (typeof LIST_KEYWORDS)[number]]?: Schema[] } & {
  [Keyword in (typeof MAP_KEYWORDS)[number]]?: Map<string, Schema>
}

/** A schema of any version of OpenAPI, in the terms of JSON Schema 2020-12. */
export interface Schema extends Keywords {
  readonly pointer: string
  /** For one that has a name among the components, or a file of its own. */
  name?: string
  /** The schema `false`. */
  isNever?: boolean
  /** Reads the target of `$ref` when it is first needed. It throws if there is none. */
  ref?: () => Schema
  /** With `'null'` where it is nullable. */
  types?: JsonType[]
  /** Authors mean by it that null will do, though by the letter an `enum` or `$ref` may refuse. */
  nullable?: boolean
  /** `const` is a list of one. */
  enum?: unknown[]
  format?: string
  pattern?: string
  uniqueItems?: boolean
  required?: string[]
  dependentRequired?: Map<string, string[]>
  readOnly?: boolean
  writeOnly?: boolean
  discriminator?: Discriminator
  examples?: unknown[]
  default?: unknown
  description?: string
  contentMediaType?: string
  xml?: XmlHints
}

export interface Discriminator {
  readonly property: string
  /** The schema for each value of the property. */
  variants(): ReadonlyMap<string, Schema>
}

export interface XmlHints {
  readonly name?: string | undefined
  readonly prefix?: string | undefined
  readonly namespace?: string | undefined
  readonly nodeType?: string | undefined
}

/** Which way a value travels. `readOnly` is for responses alone, and `writeOnly` for requests. */
export type Direction = 'request' | 'response'

export function typeOf(value: unknown): JsonType {
  if (value === null) return 'null'
  if (Array.isArray(value)) return 'array'
  return Number.isInteger(value) ? 'integer' : (typeof value as JsonType)
}

export function allowsType(types: readonly JsonType[], type: JsonType): boolean {
  return types.includes(type) || (type === 'integer' && types.includes('number'))
}
