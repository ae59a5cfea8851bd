import { wordsOf } from '../../../sample-data/scalars.ts'
import type { Path } from '../json.ts'
import { memoize } from '../lazy.ts'
import { hasOwnId, isSameNoun, sameName, spellingOf } from '../names.ts'
import { anyItemSchema, anyPropertySchema, declaredNames, mayBe } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'

/** Where in a body an item or a list of items is, and the schema of each item. */
export interface Envelope {
  readonly path: Path
  readonly item: Schema
}

const WRAPPERS =
  /^(data|results?|items?|entries|records?|resources?|values?|content|payload|response|embedded|list)$/
const MAX_WRAPPINGS = 2

const spellingsOf = /* @__PURE__ */ memoize(
  (schema: Schema): ReadonlySet<string> => new Set(declaredNames(schema).map(spellingOf)),
)

/** From 0 to 1, by the names of their properties. It is 0 unless half of one's are the other's. */
export function likeness(a: Schema, b: Schema): number {
  const [ours, theirs, shared] = [spellingsOf(a), spellingsOf(b), sharedCount(a, b)]
  const isAlike = shared > 0 && 2 * shared >= Math.min(ours.size, theirs.size)
  return isAlike ? shared / Math.sqrt(ours.size * theirs.size) : 0
}

function sharedCount(a: Schema, b: Schema): number {
  return [...spellingsOf(a)].filter((name) => spellingsOf(b).has(name)).length
}

/** Every object in a body that could be an item, the outermost first. A 0 in a path is a list. */
export function placesIn(schema: Schema, path: Path = []): Envelope[] {
  if (mayBe(schema, 'array')) {
    const item = anyItemSchema(schema)
    return mayBe(item, 'object') ? [{ path: [...path, 0], item }] : []
  }
  if (!mayBe(schema, 'object')) return []
  const names = path.length < MAX_WRAPPINGS ? declaredNames(schema) : []
  const inner = names.flatMap((name) => placesIn(anyPropertySchema(schema, name), [...path, name]))
  return [{ path, item: schema }, ...inner]
}

/** The part of a body that is most like `item`, whatever it is called. */
export function placeOfItem(schema: Schema, item: Schema): Envelope | undefined {
  if (likeness(schema, item) === 1) return { path: [], item: schema }
  // A folder's `parent` is like the folder, but is a property of it and no envelope.
  const isProperty = (key: Path[number] | undefined): boolean => {
    const name = typeof key === 'string' && sameName(key, declaredNames(item))
    const property = name && anyPropertySchema(item, name)
    if (!property || declaredNames(schema).length === 1) return false
    return mayBe(property, 'object') || mayBe(property, 'array')
  }
  const places = placesIn(schema)
  // So is a full task's `parent`, though it is more like the short form of a task that a list has,
  // and a request's small `owner`, though all of its few names are the item's too.
  const outweighs = (outer: Schema, inner: Schema): boolean => {
    const lead = sharedCount(outer, item) - sharedCount(inner, item)
    return lead > 0 || (lead === 0 && hasOwnId(declaredNames(outer)))
  }
  const isHeldByItem = ({ path, item: inner }: Envelope): boolean =>
    places.some(
      (outer) =>
        outer.path.length < path.length &&
        outer.path.every((key, at) => key === path[at]) &&
        !isWrapper(String(path[outer.path.length]), '') &&
        outweighs(outer.item, inner),
    )
  return places
    .map((place) => ({ place, score: likeness(place.item, item) }))
    .filter(({ place, score }) => score > 0 && !isProperty(place.path[0]) && !isHeldByItem(place))
    .sort((a, b) => b.score - a.score)[0]?.place
}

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
  if (depth >= MAX_WRAPPINGS) return undefined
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

/** For when no other schema says what an item is like: it is the body, or the one thing in it. */
export function itemEnvelope(schema: Schema, noun: string): Envelope | undefined {
  if (!mayBe(schema, 'object')) return undefined
  const names = declaredNames(schema)
  const whole = { path: [], item: schema }
  if (hasOwnId(names, noun)) return whole
  const members = placesIn(schema).filter(({ path: [name, index], item }) => {
    if (name === undefined || declaredNames(item).length === 0) return false
    // An order's `items` are not the order.
    return index === undefined || (index === 0 && isSameNoun(String(name), noun))
  })
  const identified = members.filter(({ item }) => hasOwnId(declaredNames(item), noun))
  const isMostOfIt = ({ item }: Envelope): boolean => declaredNames(item).length >= names.length
  const named = members.find(({ path }) => isWrapper(String(path[0]), noun))
  return named ?? (identified.length === 1 ? identified.find(isMostOfIt) : undefined) ?? whole
}

export function isWrapper(name: string, noun: string): boolean {
  return WRAPPERS.test(wordsOf(name)) || isSameNoun(name, noun)
}
