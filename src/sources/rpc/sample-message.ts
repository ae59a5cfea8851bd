import { ScalarType, type DescField, type DescMessage } from '@bufbuild/protobuf'
import { reflect, type ReflectMessage } from '@bufbuild/protobuf/reflect'
import { FeatureSet_FieldPresence, isWrapperDesc } from '@bufbuild/protobuf/wkt'
import { unixTime } from '../../sample-data/moments.ts'
import { FAILURE_FIELD, SUCCESS_FLAG } from '../../sample-data/outcomes.ts'
import type { Random } from '../../sample-data/random.ts'
import {
  sampleInteger,
  sampleNumber,
  sampleString,
  wordsOf,
  type Hints,
} from '../../sample-data/scalars.ts'
import { noun, slug } from '../../sample-data/vocabulary.ts'

/** Messages further down are left out, or a large API would give replies of megabytes. */
const MOST_DEPTH = 4

/** Left empty, so that a client's loop over pages ends. */
const MORE_PAGES = /^(next(Page)?(Token|Cursor)|has(More|Next(Page)?))$/

/** No made-up value of these would mean anything. */
const OPEN_ENDED = /^google\.protobuf\.(Any|FieldMask)$/

/** `outer` are the messages that this one is inside. */
export function sampleMessage(
  schema: DescMessage,
  random: Random,
  outer: readonly DescMessage[] = [],
  hints: Hints = {},
): ReflectMessage {
  const message = reflect(schema)
  if (fillWellKnown(message, random, hints)) return message
  const path = [...outer, schema]
  for (const member of schema.members) {
    const own = random.branch(member.localName)
    const choices = (member.kind === 'oneof' ? member.fields : [member]).filter((field) =>
      isWanted(field, path),
    )
    if (choices.length === 0) continue
    const field = own.pick(choices)
    fill(message, field, own, path, { name: field.localName, owner: schema.name, shared: random })
  }
  return message
}

function isWanted(
  { presence, localName, message }: DescField,
  path: readonly DescMessage[],
): boolean {
  const isRecursive = message !== undefined && path.includes(message)
  if (presence === FeatureSet_FieldPresence.LEGACY_REQUIRED) return !isRecursive
  if (MORE_PAGES.test(localName) || FAILURE_FIELD.test(wordsOf(localName))) return false
  if (!message) return true
  if (message.typeName.startsWith('google.protobuf.'))
    return !isRecursive && !OPEN_ENDED.test(message.typeName)
  return !isRecursive && path.length < MOST_DEPTH
}

function fill(
  message: ReflectMessage,
  field: DescField,
  random: Random,
  path: readonly DescMessage[],
  hints: Hints,
): void {
  const value = (source: Random, about: Hints): unknown => {
    if (field.message) return sampleMessage(field.message, source, path, about)
    if (!field.enum) return sampleScalar(field.scalar!, source, about)
    // By convention zero means "unspecified".
    const meant = field.enum.values.filter(({ number }) => number !== 0)
    return source.pick(meant.length > 0 ? meant : field.enum.values).number
  }
  if (field.fieldKind !== 'list' && field.fieldKind !== 'map')
    return message.set(field, value(random, hints))

  const length = path.length === 1 ? random.integer(2, 4) : random.integer(1, 2)
  for (let index = 0; index < length; index++) {
    const source = random.branch(index)
    const item = value(source, { ...hints, shared: undefined })
    if (field.fieldKind === 'list') message.get(field).add(item)
    else {
      const key =
        field.mapKey === ScalarType.STRING ? noun(source) : sampleScalar(field.mapKey, source, {})
      message.get(field).set(key, item)
    }
  }
}

function sampleScalar(type: ScalarType, random: Random, hints: Hints): unknown {
  switch (type) {
    case ScalarType.STRING:
      return sampleString(random, hints)
    case ScalarType.BOOL:
      return SUCCESS_FLAG.test(wordsOf(hints.name ?? '')) || random.boolean()
    case ScalarType.BYTES:
      return Uint8Array.from({ length: 8 }, () => random.integer(0, 255))
    case ScalarType.DOUBLE:
      return sampleNumber(random, hints)
    case ScalarType.FLOAT:
      // So that JSON and binary clients get the same number.
      return Math.fround(sampleNumber(random, hints))
    case ScalarType.UINT32:
    case ScalarType.UINT64:
    case ScalarType.FIXED32:
    case ScalarType.FIXED64:
      return Math.abs(sampleInteger(random, hints))
    default:
      return sampleInteger(random, hints)
  }
}

/** These take their meaning from the field that holds them. Says whether the message was one. */
function fillWellKnown(message: ReflectMessage, random: Random, hints: Hints): boolean {
  const { desc } = message
  const set = (name: string, value: unknown): true => (message.set(desc.field[name]!, value), true)
  if (isWrapperDesc(desc)) return set('value', sampleScalar(desc.fields[0].scalar, random, hints))
  switch (desc.typeName) {
    case 'google.protobuf.Timestamp':
      return set('seconds', unixTime(random, wordsOf(hints.name ?? '')))
    case 'google.protobuf.Duration':
      return set('seconds', random.integer(1, 3600))
    case 'google.protobuf.Value':
      return set('stringValue', slug(random))
    default:
      return OPEN_ENDED.test(desc.typeName)
  }
}
