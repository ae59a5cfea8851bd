// protobuf-es drops a field that it does not know, and turns some wrong values into others. A
// mock's author would see only a test that fails for no clear reason.
import { ScalarType, type DescField, type DescMessage, type DescOneof } from '@bufbuild/protobuf'
import { reflect } from '@bufbuild/protobuf/reflect'
import { isWrapperDesc } from '@bufbuild/protobuf/wkt'
import { describeValue, messageOf } from '../../core/base/errors.ts'
import { tagOf } from '../../core/http/body.ts'
import { suggest } from './names.ts'

type Fault = string | undefined

/** What is wrong with a value that is to be a message, and how to mend it. */
export function faultIn(schema: DescMessage, value: unknown, path: string = 'reply'): Fault {
  if (tagOf(value) !== 'Object') return `${path} is ${describeValue(value)}. ${adviceFor(schema)}`
  const { $typeName = schema.typeName, $unknown: _, ...fields } = value as Record<string, unknown>
  if ($typeName !== schema.typeName)
    return `${path} is a ${String($typeName)}. Give a ${schema.typeName}.`

  return first(Object.entries(fields), ([name, content]) => {
    const member = schema.members.find(({ localName }) => localName === name)
    if (!member) return unknownField(schema, name, path)
    if (content === undefined || content === null) return undefined
    return member.kind === 'oneof'
      ? faultInOneof(member, content, `${path}.${name}`)
      : faultInField(member, content, `${path}.${name}`)
  })
}

function adviceFor({ typeName }: DescMessage): string {
  return typeName === 'google.protobuf.Timestamp'
    ? 'Give timestampFromDate(date), from @bufbuild/protobuf/wkt.'
    : `Give an object with the fields of ${typeName}, or {} for none.`
}

function unknownField(schema: DescMessage, name: string, path: string): string {
  const oneof = schema.field[name]?.oneof
  if (oneof)
    return `${path}.${name} is in a oneof. Write ${oneof.localName}: { case: '${name}', value }.`
  const names = schema.members.map(({ localName }) => localName)
  return `${path} has no field "${name}". ${suggest(name, names)}`
}

function faultInOneof({ fields }: DescOneof, content: unknown, path: string): Fault {
  const chosen = Object(content) as { case?: unknown; value?: unknown }
  if ('case' in chosen && chosen.case === undefined) return undefined
  const field = fields.find(({ localName }) => localName === chosen.case)
  if (field) return faultInField(field, chosen.value, `${path}.value`)
  const cases = fields.map(({ localName }) => `'${localName}'`).join(' or ')
  return `${path} is a oneof. Write { case, value }, where case is ${cases}.`
}

function faultInField(field: DescField, content: unknown, path: string): Fault {
  if (field.fieldKind === 'list') {
    if (!Array.isArray(content)) return `${path} is ${describeValue(content)}. Give an array.`
    return first(content.entries(), ([index, item]) =>
      faultInItem(field, item, `${path}[${index}]`),
    )
  }
  if (field.fieldKind === 'map') {
    if (tagOf(content) !== 'Object')
      return `${path} is ${describeValue(content)}. Give a plain object.`
    return first(Object.entries(content as object), ([key, item]) =>
      fitsKey(field.mapKey, key)
        ? faultInItem(field, item, `${path}.${key}`)
        : `${path} has the key "${key}". Give keys of the type ${ScalarType[field.mapKey].toLowerCase()}.`,
    )
  }
  // protobuf-es holds a `StringValue` or its like as the bare value.
  const isBare = field.message && !field.oneof && isWrapperDesc(field.message)
  return faultInItem(isBare ? field.message!.fields[0]! : field, content, path)
}

function fitsKey(type: ScalarType, key: string): boolean {
  return (
    type === ScalarType.STRING ||
    (type === ScalarType.BOOL ? /^(true|false)$/ : /^-?\d+$/).test(key)
  )
}

function faultInItem(field: DescField, item: unknown, path: string): Fault {
  if (field.message) {
    // protobuf-es holds a `Struct` as plain JSON, except inside a `Value`.
    const isJson =
      field.message.typeName === 'google.protobuf.Struct' &&
      field.parent.typeName !== 'google.protobuf.Value'
    return isJson && tagOf(item) === 'Object' ? undefined : faultIn(field.message, item, path)
  }
  if (field.enum && !Number.isInteger(item)) {
    const values = field.enum.values.map(({ name, number }) => `${number} for ${name}`)
    return `${path} is ${describeValue(item)}. Give a number: ${values.join(', ')}.`
  }
  // Node's own `Buffer` is no `Uint8Array` of a Jest sandbox, and is encoded all the same.
  if (field.scalar === ScalarType.BYTES && tagOf(item) === 'Uint8Array') return undefined
  try {
    const probe = reflect(field.parent)
    if (field.fieldKind === 'list') probe.get(field).add(item)
    else if (field.fieldKind === 'map') probe.get(field).set(zeroKey(field.mapKey), item)
    else probe.set(field, item)
    return undefined
  } catch (error) {
    return `${path}: ${messageOf(error).replace(/^(list item|map entry) [^:]*: /, '')}.`
  }
}

function zeroKey(type: ScalarType): unknown {
  return type === ScalarType.STRING ? '' : type === ScalarType.BOOL ? false : 0
}

function first<Item>(items: Iterable<Item>, faultOf: (item: Item) => Fault): Fault {
  for (const item of items) {
    const fault = faultOf(item)
    if (fault) return fault
  }
  return undefined
}
