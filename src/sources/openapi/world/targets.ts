import { wordsOf } from '../../../sample-data/scalars.ts'
import { likeness } from '../answers/envelopes.ts'
import { unlessBroken } from '../document/document.ts'
import { memoize } from '../lazy.ts'
import { ID_WORDS, isSameNoun, stemOf } from '../names.ts'
import { partsOf, possiblePartsOf, targetOf } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import type { ItemMaker } from './item-maker.ts'
import { nounOf, type Resource, type Resources } from './resources.ts'

/** The path that a body or an item is at: `/users/{}/pets/{}`, and the values for its gaps. */
export interface Address {
  readonly template: string
  readonly values: readonly string[]
}

/** Roles that a user has, where the API has no collection of that name. */
const PEOPLE = /(^| )(author|owner|creator|assignee|reporter|(created|updated|modified) by)( |$)/
/** Ids from another system. */
const FOREIGN = /(^| )(external|remote|downstream|third party|legacy)( |$)/
const LONGEST_NOUN = 4
/** A subtype may list the choice that it is in, so following choices needs an end. */
const MAX_CHOICES = 2

/** Finds the collection that a property is about. It reads only those whose names suggest it. */
export class Targets {
  readonly #resources: Resources
  readonly #makerOf: (resource: Resource, parents: readonly string[]) => ItemMaker
  readonly #templatesByStem = new Map<string, string[]>()

  constructor(
    resources: Resources,
    makerOf: (resource: Resource, parents: readonly string[]) => ItemMaker,
  ) {
    this.#resources = resources
    this.#makerOf = makerOf
    // Those under the most parents first, since they are nearest to any address that reaches them.
    const nearness = (template: string): number => gapsIn(template) * 1000 - template.length
    for (const template of [...resources.keys()].sort((a, b) => nearness(b) - nearness(a))) {
      const stem = stemOf(nounOf(template))
      this.#templatesByStem.set(stem, [...(this.#templatesByStem.get(stem) ?? []), template])
    }
  }

  /** For a name such as `authorId` or `billing_address_ids`. */
  referredToBy(name: string, from: Address): ItemMaker | undefined {
    if (!/ids?$/i.test(name)) return undefined
    const words = wordsOf(name.replace(/s$/, '')).split(' ')
    if (!ID_WORDS.includes(words.pop()!) || FOREIGN.test(words.join(' '))) return undefined
    const endings = words.map((_, at) => words.slice(at).join(''))
    const nouns = PEOPLE.test(words.join(' ')) ? [...endings, 'user'] : endings
    return this.#find(nouns, from, () => true)
  }

  /** For an object that has an item's schema, or is named after a collection and is like its items. */
  embeddedAs(schema: Schema, name: string, from: Address): ItemMaker | undefined {
    return this.#find([name, ...nounsIn(schema)], from, ({ item, list, noun }) =>
      [item, list?.item ?? item].some(
        (it) => isKin(it, schema) || (isSameNoun(name, noun) && likeness(it, schema) > 0),
      ),
    )
  }

  #find(
    nouns: readonly string[],
    from: Address,
    suits: (resource: Resource) => boolean,
  ): ItemMaker | undefined {
    for (const noun of nouns.filter(Boolean)) {
      for (const template of this.#templatesByStem.get(stemOf(noun)) ?? []) {
        // Its parents' ids can come only from the address.
        if (!from.template.startsWith(/^.*\{\}/.exec(template)?.[0] ?? '')) continue
        const resource = unlessBroken(this.#resources.get(template)!)
        if (!resource?.hasItemPath || !resource.idPathIn(resource.item)) continue
        if (suits(resource)) return this.#makerOf(resource, from.values.slice(0, gapsIn(template)))
      }
    }
    return undefined
  }
}

/** Where a value may be a file or a folder, the schema of the one that it is. */
export function variantOf(schema: Schema, value: unknown, depth: number = 0): Schema {
  const branches = partsOf(schema).flatMap((part) => part.oneOf ?? part.anyOf ?? [])
  if (branches.length === 0 || depth > MAX_CHOICES) return schema
  const validator = new Validator('response', 'intent')
  const branch = branches.find((it) => validator.accepts(it, value))
  if (!branch) return schema
  // The choice's own name stays, since a `Pet` that is a cat is still one of `/pets`.
  const { pointer, name } = targetOf(schema)
  return { pointer, name, allOf: [variantOf(branch, value, depth + 1)] }
}

function gapsIn(template: string): number {
  return template.split('{}').length - 1
}

/** Each run of words in its names: `SimpleUser` may be a `user`. */
const nounsIn = /* @__PURE__ */ memoize((schema: Schema): string[] => {
  const runs = possiblePartsOf(schema).flatMap(({ name }) => {
    const words = name === undefined ? [] : wordsOf(name).split(' ')
    return words.flatMap((_, from) =>
      words
        .slice(from, from + LONGEST_NOUN)
        .map((__, at) => words.slice(from, from + at + 1).join('')),
    )
  })
  return [...new Set(runs)]
})

/** Whether one is the other or extends it. */
function isKin(a: Schema, b: Schema): boolean {
  const takesIn = (whole: Schema, part: Schema): boolean =>
    possiblePartsOf(whole).includes(declarationOf(part))
  return takesIn(a, b) || takesIn(b, a)
}

/** Documents wrap a reference in `allOf` to describe it, and in `anyOf` to let it be null. */
function declarationOf(schema: Schema, depth: number = 0): Schema {
  const members = schema.allOf ?? schema.anyOf ?? schema.oneOf ?? []
  const inner = members.length === 1 ? members : members.filter((it) => it.ref)
  const isWrapping = inner.length === 1 && !schema.properties && depth <= MAX_CHOICES
  return isWrapping ? declarationOf(inner[0]!, depth + 1) : targetOf(schema)
}
