import { tryParse } from '../../../core/base/json.ts'
import { isWithin } from '../json.ts'
import { LIMITS } from '../limits.ts'
import { anyItemSchema, anyPropertySchema, declaredNames, mayBe } from '../schema/parts.ts'
import { typeOf, type Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import type { Fields } from './message-body.ts'

/** Text from a URL or a form, with the structure that its names and delimiters gave it. */
export type TextTree = string | TextTree[] | Map<string, TextTree>

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i
const MAX_BRACKETS = 20

/** Gives text the types that its schema calls for. */
export function coerce(schema: Schema, tree: TextTree): unknown {
  if (typeof tree === 'string') return coerceText(schema, tree)
  const isList = Array.isArray(tree) || [...tree.keys()].every((key) => /^\d+$/.test(key))
  if (isList && (Array.isArray(tree) || mayBe(schema, 'array'))) {
    return [...tree.values()].map((item, index) => coerce(anyItemSchema(schema, index), item))
  }
  const members = [...(tree as Map<string, TextTree>)]
  return Object.fromEntries(
    members.map(([name, member]) => [name, coerce(anyPropertySchema(schema, name), member)]),
  )
}

function coerceText(schema: Schema, text: string, isItem: boolean = false): unknown {
  const parsed = NUMBER.test(text) ? Number(text) : tryParse(text.replace(/^(True|False)$/, lower))
  const readings: unknown[] = [text]
  if (parsed !== undefined && isWithin(parsed, LIMITS.body)) readings.push(parsed)
  if (text === '') readings.push(null)
  if (!isItem && mayBe(schema, 'array'))
    readings.push([coerceText(anyItemSchema(schema), text, true)])
  const validator = new Validator('request', 'intent')
  const valid = readings.findIndex((reading) => validator.accepts(schema, reading))
  // Failing that, one of the right type, so that the message is about what is really wrong.
  const typed = readings.find(
    (it) =>
      mayBe(schema, typeOf(it)) ||
      (typeof it === 'number' && (mayBe(schema, 'number') || mayBe(schema, 'integer'))),
  )
  return valid === -1 ? (typed ?? text) : readings[valid]
}

function lower(text: string): string {
  return text.toLowerCase()
}

/** Reads `a[b]=1` as a member of `a`, and `a[]=1` or a repeated name as a list. */
export function treeOf(fields: Fields, declared: readonly string[] = []): Map<string, TextTree> {
  const root = new Map<string, TextTree>()
  for (const [name, text] of fields) {
    const isNested = /^[^[]+(\[[^[\]]*\])+$/.test(name) && !declared.includes(name)
    const keys = isNested ? name.replace(/\]/g, '').split('[', MAX_BRACKETS) : [name]
    const isListed = keys.length > 1 && keys.at(-1) === ''
    if (isListed) keys.pop()
    const last = keys.pop()!
    let holder = root
    for (const key of keys) {
      const next = holder.get(key)
      holder = next instanceof Map ? next : (holder.set(key, new Map()).get(key) as typeof root)
    }
    const earlier = holder.get(last)
    if (Array.isArray(earlier)) earlier.push(text)
    else holder.set(last, earlier === undefined ? (isListed ? [text] : text) : [earlier, text])
  }
  return root
}

/** A form as an object. Its lists may be repeated fields, or one field with commas. */
export function coerceForm(schema: Schema, fields: Fields): unknown {
  const validator = new Validator('request', 'intent')
  const members = [...treeOf(fields, declaredNames(schema))].map(([name, tree]) => {
    const property = anyPropertySchema(schema, name)
    const value = coerce(property, tree)
    const mayBeList = typeof tree === 'string' && mayBe(property, 'array')
    const isList = mayBeList && !validator.accepts(property, value) && !tree.startsWith('[')
    return [name, isList ? coerce(property, tree.split(',')) : value]
  })
  return Object.fromEntries(members)
}
