import { noun } from '../../../sample-data/vocabulary.ts'
import type { JsonObject } from '../json.ts'
import {
  allOf,
  first,
  isWithheld,
  mayBe,
  partsOf,
  propertyNamesOf,
  propertySchema,
  targetOf,
} from '../schema/parts.ts'
import type { Direction, Schema } from '../schema/schema.ts'
import type { Budget } from './budget.ts'
import { rangeOf, type Draft, type Place, type SampleAt } from './place.ts'

/** How many entries a dictionary gets. */
const USUAL_ENTRIES = 2
/** A type within itself gets its plain properties, and little more. */
const REVISIT_ROOM = 8

export interface Workshop {
  readonly sample: SampleAt
  readonly budget: Budget
  readonly direction: Direction
}

/** `isSound` is false if a part that it cannot do without has no valid value. */
export interface Assembly<Value> {
  readonly value: Value
  readonly isSound: boolean
}

export function draftObject(draft: Draft, workshop: Workshop): Assembly<JsonObject> {
  const { parts, random, round } = draft
  const [min, max] = rangeOf(parts, 'minProperties', 'maxProperties')
  workshop.budget.expectValues(min, parts[0]!)
  const tags = tagsOf(parts)
  const required = new Set([...parts.flatMap((part) => part.required ?? []), ...tags.keys()])
  const declared = propertyNamesOf(parts)
  const names = [...new Set([...declared, ...required])].filter(
    (name) => !isWithheld(parts, name, workshop.direction),
  )
  const isNested = (name: string): boolean => {
    const schema = propertySchema(parts, name)
    return mayBe(schema, 'object') || mayBe(schema, 'array')
  }
  const nested = new Set(names.filter(isNested))
  const share = (draft.room - names.length) / Math.max(nested.size, 1.5)
  const owner = first(parts, 'name') ?? draft.name
  const members = new Map<string, unknown>()
  let isSound = true

  const add = (name: string, isNeeded: boolean): void => {
    if (members.has(name) || (!isNeeded && members.size >= max)) return
    const schema = propertySchema(parts, name)
    // By the declaration, since types that merely share a base are no cycle.
    const declaration = schema.allOf?.[0] ?? schema
    const isCycle = draft.trail.includes(declaration)
    if (isCycle && !isNeeded) return
    const isRevisit = draft.trail.some((step) => targetOf(step) === targetOf(declaration))
    const place: Place = {
      ...draft,
      random: random.branch(name),
      name,
      owner,
      shared: random,
      room: isCycle ? 0 : isRevisit ? Math.min(share, REVISIT_ROOM) : share,
      trail: [...draft.trail, declaration],
    }
    const tagged = tags.has(name) && workshop.sample(allOf([schema, tags.get(name)!]), place)
    const { value, isValid } = tagged && tagged.isValid ? tagged : workshop.sample(schema, place)
    if (!isValid && !isNeeded) return
    isSound &&= isValid
    members.set(name, value)
    for (const { dependentRequired } of parts) {
      for (const other of dependentRequired?.get(name) ?? []) add(other, true)
    }
  }

  const dice = random.branch('optional')
  const isWanted = (name: string): boolean =>
    (nested.has(name) ? share : draft.room) >= 1 &&
    (round % 3 === 0 || (round % 3 === 1 && dice.boolean()))
  for (const name of names) if (required.has(name)) add(name, true)
  for (const name of names) if (isWanted(name)) add(name, false)
  for (const name of names) if (members.size < min) add(name, false)

  const isDictionary = parts.some(
    ({ additionalProperties: extra, patternProperties }) =>
      patternProperties ?? (extra && !extra.isNever),
  )
  const usual = isDictionary && declared.length === 0 && isWanted('') ? USUAL_ENTRIES : 0
  const goal = Math.max(min, usual)
  for (let index = 0; members.size < goal && index < 2 * goal + 8; index++) {
    const name = inventName(draft, index, workshop.sample)
    if (name !== undefined && !isWithheld(parts, name, workshop.direction)) add(name, false)
  }

  const order = new Set([...names.filter((name) => members.has(name)), ...members.keys()])
  return { value: Object.fromEntries([...order].map((it) => [it, members.get(it)])), isSound }
}

/** For each discriminator, the values that name the variant that was chosen. */
function tagsOf(parts: readonly Schema[]): Map<string, Schema> {
  const tags = new Map<string, Schema>()
  for (const { discriminator, pointer } of parts) {
    if (!discriminator) continue
    const variants = [...discriminator.variants()].filter(([, it]) => parts.includes(it))
    // Where one variant extends another, it is the more specific that is meant.
    const isExtended = (variant: Schema): boolean =>
      variants.some(([, other]) => other !== variant && partsOf(other).includes(variant))
    const names = variants.filter(([, variant]) => !isExtended(variant)).map(([tag]) => tag)
    if (names.length > 0) tags.set(discriminator.property, { pointer, enum: names })
  }
  return tags
}

function inventName(draft: Draft, index: number, sample: SampleAt): string | undefined {
  const { parts } = draft
  const random = draft.random.branch(index)
  const rules = parts.flatMap((part) => part.propertyNames ?? [])
  const patterns = parts.flatMap((part) => [...(part.patternProperties?.keys() ?? [])])
  if (rules.length + patterns.length === 0) return noun(random) + (index < 4 ? '' : index)
  // A pattern's own schema may be what has no value, so some names go without.
  const pattern = index % 4 === 3 ? undefined : patterns[index % patterns.length]
  const text: Schema = { pointer: parts[0]!.pointer, types: ['string'], pattern }
  const place = { ...draft, random, name: undefined, ignoresExamples: index > 0 }
  const { value, isValid } = sample(allOf([text, ...rules]), place)
  return isValid ? (value as string) : undefined
}
