// Writes operations for a schema, and judges their results. It shares no code with standin, and
// uses graphql-js only to read the schema: nothing here executes.
import * as graphql from 'graphql'

const { getNamedType, isAbstractType, isEnumType, isLeafType, isListType, isNonNullType } = graphql

const isString = (value) => typeof value === 'string'
const SCALARS = [
  [/^Int$/, (value) => Number.isInteger(value) && Math.abs(value) < 2 ** 31],
  [/^Float$/, Number.isFinite],
  [/^Boolean$/, (value) => typeof value === 'boolean'],
  [/^(String|ID)$/, isString],
  [/^Date$|(DateTime|Timestamp)$/, (value) => /^\d{4}-\d\d-\d\d/.test(value) && Date.parse(value)],
  [/^UR[IL]$/, (value) => URL.canParse(value)],
]
const INPUTS = { Int: 2, Float: 1.5, Boolean: true, Date: '2024-05-06', URI: 'https://app.test/' }

export function buildLeniently(sdl) {
  return graphql.buildSchema(sdl, { assumeValidSDL: true, assumeValid: true })
}

/** For each root field, an operation that selects all there is, down to `depth` levels of objects. */
export function* operationsOf(schema, depth = 2) {
  for (const kind of ['query', 'mutation', 'subscription']) {
    for (const field of Object.values(schema.getRootType(kind)?.getFields() ?? {})) {
      const selection = select(schema, field, depth, 'result')
      yield {
        name: `${kind} ${field.name}`,
        query: `${kind} { ${print(selection)} }`,
        judge: ({ data, errors }) =>
          errors?.map(({ message }) => message) ?? faultsOfObject([selection], data, 'data'),
      }
    }
  }
}

function select(schema, field, depth, alias) {
  const args = field.args
    .filter((arg) => isNonNullType(arg.type) || arg.name === 'first')
    .map((arg) => `${arg.name}: ${literalOf(arg.type)}`)
  const type = getNamedType(field.type)
  const selection = { alias, field, args }
  if (isLeafType(type)) return selection
  const possible = isAbstractType(type) ? schema.getPossibleTypes(type) : [type]
  // Every member of a large union, at every level, would make millions of fields.
  const below = possible.length > 3 ? 0 : depth - 1
  const fieldsOf = (object) =>
    Object.values(object.getFields())
      .filter((each) => below > 0 || isLeafType(getNamedType(each.type)))
      .slice(0, possible.length > 3 ? 8 : undefined)
      // Fields of one name may differ in type between the members of a union.
      .map((each) => select(schema, each, below, `${object.name}_${each.name}`))
  return { ...selection, byType: new Map(possible.map((it) => [it.name, fieldsOf(it)])) }
}

function literalOf(type) {
  if (isNonNullType(type)) return literalOf(type.ofType)
  if (isListType(type)) return `[${literalOf(type.ofType)}]`
  if (isEnumType(type)) return type.getValues()[0].name
  if (isLeafType(type)) {
    return JSON.stringify(
      INPUTS[type.name] ?? (/Time/.test(type.name) ? '2024-05-06T07:08:09Z' : 'text'),
    )
  }
  const fields = Object.values(type.getFields())
  const needed = type.isOneOf ? [fields[0]] : fields.filter((field) => isNonNullType(field.type))
  return `{ ${needed.map((field) => `${field.name}: ${literalOf(field.type)}`).join(', ')} }`
}

function print({ alias, field, args, byType }) {
  const call = `${alias}: ${field.name}${args.length > 0 ? `(${args.join(', ')})` : ''}`
  if (!byType) return call
  const fragments = [...byType]
    .filter(([, fields]) => fields.length > 0)
    .map(([type, fields]) => `... on ${type} { ${fields.map(print).join(' ')} }`)
  return `${call} { __typename ${fragments.join(' ')} }`
}

function faultsOfObject(selections, object, path) {
  const expected = selections.map(({ alias }) => alias)
  const actual = Object.keys(object ?? {}).filter((key) => key !== '__typename')
  if (String(actual) !== String(expected)) return [`${path} has ${actual}, expected ${expected}`]
  return selections.flatMap((it) =>
    faultsOf(it, it.field.type, object[it.alias], `${path}.${it.alias}`),
  )
}

function faultsOf(selection, type, value, path) {
  const unless = (isRight) => (isRight ? [] : [`${path} is no ${type}: ${JSON.stringify(value)}`])
  // Null for all that may be null would be valid, and useless. Only these are null with a reason.
  if (value === null)
    return unless(
      !isNonNullType(type) &&
        /error|failure|refusal|exception|problems|cursor/i.test(selection.alias),
    )
  if (isNonNullType(type)) return faultsOf(selection, type.ofType, value, path)
  if (isListType(type)) {
    if (!Array.isArray(value)) return unless(false)
    return value.flatMap((item, index) =>
      faultsOf(selection, type.ofType, item, `${path}.${index}`),
    )
  }
  if (isEnumType(type)) return unless(type.getValues().some(({ name }) => name === value))
  if (isLeafType(type)) {
    return unless(SCALARS.find(([name]) => name.test(type.name))?.[1](value) ?? true)
  }
  const fields = selection.byType.get(value.__typename)
  return fields ? faultsOfObject(fields, value, path) : unless(false)
}
