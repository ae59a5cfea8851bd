import { asArray, asObject, asString, isObject, own, type JsonObject } from '../json.ts'
import { NUMERIC_KEYWORDS, type JsonType, type Schema, type XmlHints } from './schema.ts'

type PlainKeywords = Omit<Schema, 'pointer'>

const TYPES = /^(null|boolean|integer|number|string|array|object)$/
/** Swagger's `file`, and what authors bring from their own languages. */
const TYPE_ALIASES = {
  file: 'string',
  int: 'integer',
  long: 'integer',
  float: 'number',
  double: 'number',
  bool: 'boolean',
}

/** The keywords that hold no schema. One with a value of the wrong kind is left out. */
export function readPlainKeywords(raw: JsonObject): PlainKeywords {
  const schema: PlainKeywords = { ...boundsOf(raw) }
  const types = [raw.type]
    .flat()
    .map((written) => String(written).toLowerCase())
    .map((type) => String(own(TYPE_ALIASES, type) ?? type))
  const known = types.filter((type) => TYPES.test(type)) as JsonType[]
  if (raw.nullable === true || raw['x-nullable'] === true) schema.nullable = true
  if (known.length > 0) schema.types = schema.nullable ? [...known, 'null'] : known

  if ('const' in raw) schema.enum = [raw.const]
  else if (asArray(raw.enum).length > 0) schema.enum = asArray(raw.enum)
  // Unquoted in YAML, the members of a string's enum can come out as numbers and booleans.
  if (schema.enum && known.join() === 'string') schema.enum = schema.enum.map(quoteScalar)

  for (const keyword of ['format', 'pattern', 'description', 'contentMediaType'] as const) {
    if (typeof raw[keyword] === 'string') schema[keyword] = raw[keyword]
  }
  if (raw.type === 'file') schema.format = 'binary'
  if (raw.contentEncoding === 'base64') schema.format ??= 'byte'
  for (const keyword of ['uniqueItems', 'readOnly', 'writeOnly'] as const) {
    if (raw[keyword] === true) schema[keyword] = true
  }
  if (Array.isArray(raw.required)) schema.required = raw.required.map(String)
  const dependencies = raw.dependentRequired ?? raw.dependencies
  if (isObject(dependencies)) {
    schema.dependentRequired = new Map(
      Object.entries(dependencies).map(([name, others]) => [name, asArray(others).map(String)]),
    )
  }
  if ('default' in raw) schema.default = raw.default
  if (isObject(raw.xml)) schema.xml = xmlHintsOf(raw.xml)
  return schema
}

function boundsOf(raw: JsonObject): PlainKeywords {
  const bounds: PlainKeywords = {}
  for (const keyword of NUMERIC_KEYWORDS) {
    const value = raw[keyword]
    const number = typeof value === 'string' ? Number.parseFloat(value) : value
    if (Number.isFinite(number)) bounds[keyword] = number as number
  }
  // Before OpenAPI 3.1, these are flags on the other two.
  if (raw.exclusiveMinimum === true) bounds.exclusiveMinimum = bounds.minimum
  if (raw.exclusiveMaximum === true) bounds.exclusiveMaximum = bounds.maximum
  if (bounds.multipleOf !== undefined && bounds.multipleOf <= 0) delete bounds.multipleOf
  return bounds
}

function quoteScalar(value: unknown): unknown {
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : value
}

function xmlHintsOf(xml: unknown): XmlHints {
  const { attribute, wrapped } = asObject(xml)
  const text = (key: string): string | undefined => asString(own(xml, key))
  return {
    name: text('name'),
    prefix: text('prefix'),
    namespace: text('namespace'),
    nodeType: text('nodeType') ?? (attribute ? 'attribute' : wrapped ? 'element' : undefined),
  }
}
