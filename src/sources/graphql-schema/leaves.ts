import {
  getNamedType,
  isEnumType,
  isSpecifiedScalarType,
  type GraphQLField,
  type GraphQLLeafType,
  type GraphQLObjectType,
} from 'graphql'
import { sampleFormat } from '../../sample-data/formats.ts'
import { CURRENCY_FIELD } from '../../sample-data/outcomes.ts'
import type { Random } from '../../sample-data/random.ts'
import { sampleInteger, sampleNumber, sampleString, wordsOf } from '../../sample-data/scalars.ts'
import { hex, noun, slug } from '../../sample-data/vocabulary.ts'

/** A field, and the name of the type that has it. */
export interface FieldName {
  readonly name: string
  readonly owner: string
}

/** A scalar or an enum value: the one that was hinted at if it fits the type, or a new one. */
export function sampleLeaf(
  type: GraphQLLeafType,
  field: FieldName,
  random: Random,
  hint: unknown,
): unknown {
  const sample = isEnumType(type)
    ? (random.pick(type.getValues())?.name ?? null)
    : sampleScalar(type.name, field, random)
  // A filter such as `states: [OPEN, MERGED]` allows any one of its values.
  const wanted = Array.isArray(hint) && typeof sample !== 'object' ? random.pick(hint) : hint
  if (wanted === undefined || wanted === null) return sample
  if (isEnumType(type) || isSpecifiedScalarType(type))
    return accepts(type, wanted) ? wanted : sample
  // A custom scalar accepts anything, so the hint is held to the look of what was made for it.
  return typeof sample === 'object' || lookOf(wanted) === lookOf(sample) ? wanted : sample
}

/**
 * The currency beside an amount. A line is the same whether or not it is reached through its
 * order, so the two can agree only if all amounts have one currency. `world` is the seed's own.
 */
export function currencyOf(
  owner: GraphQLObjectType,
  field: GraphQLField<unknown, unknown>,
  world: Random,
): unknown {
  if (!/currency/i.test(field.name) || !CURRENCY_FIELD.test(wordsOf(field.name))) return undefined
  const isAmount = (name: string): boolean =>
    /amount|price|total|cost|value|balance|gross/i.test(name)
  if (!Object.keys(owner.getFields()).some(isAmount)) return undefined
  const code = sampleString(world.branch('currency'), { name: 'currency' })
  const type = getNamedType(field.type)
  return isEnumType(type) && !type.getValue(code) ? type.getValues()[0]?.name : code
}

function lookOf(value: unknown): string | number {
  const looks = [/^\w+:\/\//, /^\d{4}-\d\d-\d\dT/, /^\d{4}-\d\d-\d\d$/, /^\S+@\S+$/]
  return typeof value === 'string' ? looks.findIndex((look) => look.test(value)) : typeof value
}

function accepts(type: GraphQLLeafType, value: unknown): boolean {
  try {
    type.parseValue(value)
    return true
  } catch {
    return false
  }
}

function sampleScalar(type: string, field: FieldName, random: Random): unknown {
  switch (type) {
    case 'String':
      return sampleString(random, field)
    case 'Int':
      return sampleInteger(random, field)
    case 'Float':
      return sampleNumber(random, field)
    case 'Boolean':
      return /^(ok|success(ful)?)$/.test(field.name) || random.boolean()
    case 'ID':
      return sampleString(random, { name: 'id' })
    default:
      return sampleCustom(wordsOf(type), field, random)
  }
}

/** SDL says nothing of a custom scalar but its name, such as `PreciseDateTime` or `PositiveInt`. */
function sampleCustom(name: string, field: FieldName, random: Random): unknown {
  const sign = /^(negative|non positive) /.test(name) ? -1 : 1
  const signed = (value: number): number => sign * (Math.abs(value) || 1)
  if (/jsonb?( object)?$|^(object|map|any)$/.test(name)) return { [noun(random)]: slug(random) }
  if (/^(?!big).*\b(int|long|short|smallint)$/.test(name))
    return signed(sampleInteger(random, field))
  if (/\b(float\d?|double|numeric)$/.test(name)) return signed(sampleNumber(random, field))
  if (/\bobject id$/.test(name)) return hex(random, name.startsWith('git') ? 40 : 24)

  const words = name.replace(/^aws ?| (string|iso)$|tz$/g, '').split(' ')
  for (let from = 0; from < words.length; from++) {
    const formatted = sampleFormat(random, words.slice(from).join(''))
    if (formatted) return formatted
  }
  return sampleString(random, name.endsWith('string') ? field : { ...field, name })
}
