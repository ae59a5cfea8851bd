import { wordsOf } from '../../../sample-data/scalars.ts'
import type { Path } from '../json.ts'
import { anyItemSchema, anyPropertySchema, declaredNames, mayBe } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'

/** Where in a body the items are, and the schema of each. */
export interface Envelope {
  readonly path: Path
  readonly item: Schema
}

const WRAPPERS =
  /^(data|results?|items?|entries|records?|resources?|values?|content|payload|response|embedded|list)$/

/** For `[…]`, `{ data: […], total }`, `{ _embedded: { pets: […] } }` and their like. */
export function listEnvelope(
  schema: Schema,
  noun: string,
  depth: number = 0,
): Envelope | undefined {
  if (mayBe(schema, 'array')) {
    const item = anyItemSchema(schema)
    return mayBe(item, 'object') ? { path: [], item } : undefined
  }
  const names = declaredNames(schema)
  if (depth > 1) return undefined
  const within = (name: string): Envelope[] => {
    const inner = listEnvelope(anyPropertySchema(schema, name), noun, depth + 1)
    return inner ? [{ ...inner, path: [name, ...inner.path] }] : []
  }
  const [wrapped] = names.filter((name) => isWrapper(name, noun)).flatMap(within)
  // A thing with an id of its own, and a list in it, is no list.
  if (wrapped || names.includes('id')) return wrapped
  const lists = names.flatMap(within).filter(({ path }) => path.length === 1)
  return lists.length === 1 ? lists[0] : undefined
}

/** For an item as it is, or in `{ data: … }`, `{ pet: … }` or `{ Pets: […] }`. */
export function itemEnvelope(schema: Schema, noun: string): Envelope | undefined {
  if (!mayBe(schema, 'object')) return undefined
  const names = declaredNames(schema)
  for (const name of names.includes('id') ? [] : names.filter((it) => isWrapper(it, noun))) {
    const member = anyPropertySchema(schema, name)
    if (declaredNames(member).length > 0) return { path: [name], item: member }
    const item = anyItemSchema(member)
    // An order's `items` are not the order.
    const isItself = names.length === 1 || isSameNoun(name, noun)
    if (isItself && declaredNames(item).length > 0) return { path: [name, 0], item }
  }
  return { path: [], item: schema }
}

function isWrapper(name: string, noun: string): boolean {
  return WRAPPERS.test(wordsOf(name)) || isSameNoun(name, noun)
}

/** In the singular or the plural. */
export function isSameNoun(a: string, b: string): boolean {
  const stemOf = (text: string): string => wordsOf(text).replace(/ |(ie|e)?s$|[ey]$/g, '')
  return stemOf(a) === stemOf(b)
}
