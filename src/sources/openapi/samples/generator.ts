import type { Random } from '../../../sample-data/random.ts'
import type { OpenApiDocument } from '../document/document.ts'
import { isObject } from '../json.ts'
import { LIMITS } from '../limits.ts'
import { commonTypes, first, impliedType, partsOf } from '../schema/parts.ts'
import type { Direction, JsonType, Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import { draftArray } from './arrays.ts'
import { Budget } from './budget.ts'
import { choose } from './choices.ts'
import { mendExample } from './conform.ts'
import { givenValues } from './given-values.ts'
import { draftNumber } from './numbers.ts'
import { draftObject, type Assembly, type Workshop } from './objects.ts'
import type { Draft, Place, Sample } from './place.ts'
import { repair } from './repair.ts'
import { draftString } from './strings.ts'

/** Enough for three full items of a large API's richest type, and little enough to read. */
const ROOM = 2000
const ROUNDS = 12
/** How often a required property may occur within itself, in search of a way out. */
const MAX_LAPS = 3
const ALL_TYPES: readonly JsonType[] = ['string', 'integer', 'boolean', 'object', 'array', 'number']

export interface SampleOptions {
  readonly random: Random
  readonly name?: string | undefined
  /** For one of several items that are to differ. */
  readonly isRepeat?: boolean | undefined
  /** For a value that has to be new, which an example is not. */
  readonly ignoresExamples?: boolean | undefined
}

/** A realistic value of a response's schema. */
export function generate(
  document: OpenApiDocument,
  schema: Schema,
  options: SampleOptions,
): Sample {
  const { random, name, isRepeat = false, ignoresExamples = false } = options
  const place = { random, name, isRepeat, owner: undefined, trail: [], ignoresExamples }
  return new Generator(document).sample(schema, { ...place, room: ROOM })
}

/**
 * Drafts a value from the keywords that it can use, and asks the validator about it. What fails
 * is mended or drafted another way, so no keyword has to be solved exactly.
 */
class Generator implements Workshop {
  readonly direction: Direction = 'response'
  readonly budget: Budget
  readonly #validator = new Validator(this.direction, 'letter')

  constructor(document: OpenApiDocument) {
    this.budget = new Budget(document)
  }

  readonly sample = (schema: Schema, place: Place): Sample => {
    this.budget.spendValue(schema)
    const accepts = (value: unknown): boolean => this.#validator.accepts(schema, value)
    const laps = place.trail.filter((step) => step === place.trail.at(-1)).length
    if (laps > 1 && place.room < 1 && accepts(null)) return { value: null, isValid: true }
    const isHopeless =
      (laps > MAX_LAPS && place.room < 1) ||
      place.trail.length > LIMITS.generatedDepth ||
      partsOf(schema).some((part) => part.isNever)

    let nearest: unknown
    for (let attempt = 0; !isHopeless; attempt++) {
      const choice = choose(schema, place, attempt)
      const round = Math.floor(attempt / choice.width)
      const random = place.random.branch(attempt)
      const draft: Draft = { ...place, random, parts: choice.parts, round }
      const adopt = (value: unknown): Sample => {
        this.budget.spendCharacters(JSON.stringify(value).length, schema)
        return { value, isValid: true }
      }
      let flawed: unknown
      for (const value of givenValues(draft)) {
        if (accepts(value)) return adopt(value)
        flawed ??= value
      }

      const { value, isSound } = this.#assemble(draft)
      if (accepts(value)) {
        const example = mendExample(flawed, schema, value)
        return example === undefined ? { value, isValid: true } : adopt(example)
      }
      if (isObject(value)) {
        const mended = repair(value, choice, this.#validator, round > 0)
        if (accepts(mended)) return { value: mended, isValid: true }
      }
      nearest ??= value

      // A part that has had all its own tries will not do better, unless something else changes.
      const hasOtherWays = choice.parts.length > partsOf(schema).length || choice.rivals.length > 0
      const rounds = isSound || hasOtherWays ? ROUNDS : (commonTypes(choice.parts)?.length ?? 2)
      if ((attempt + 1) / choice.width >= rounds || !this.budget.mayRetry()) break
    }
    return accepts(null)
      ? { value: null, isValid: true }
      : { value: nearest ?? null, isValid: false }
  }

  #assemble(draft: Draft): Assembly<unknown> {
    const members = draft.parts.find((part) => part.enum)?.enum
    if (members) return { value: members[0], isSound: false }
    const type = typeFor(draft)
    if (type === 'object') return draftObject(draft, this)
    if (type === 'array') return draftArray(draft, this)
    return { value: this.#scalar(type, draft), isSound: true }
  }

  #scalar(type: JsonType, draft: Draft): unknown {
    const embedded = first(draft.parts, 'contentSchema')
    if (type === 'string' && embedded && draft.round === 0) {
      const place = { ...draft, trail: [...draft.trail, embedded], room: draft.room / 2 - 1 }
      return JSON.stringify(this.sample(embedded, place).value)
    }
    if (type === 'string') return draftString(draft, this.budget)
    if (type === 'boolean') return draft.random.boolean()
    return type === 'null' ? null : draftNumber(draft, type === 'integer')
  }
}

function typeFor({ parts, round, trail }: Draft): JsonType {
  const implied = parts.map(impliedType).find(Boolean)
  const declared = commonTypes(parts)
  if (declared?.length === 0) return parts.find((part) => part.types)!.types![0]!
  if (declared) {
    const types = declared.length > 1 ? declared.filter((type) => type !== 'null') : declared
    return types[round % types.length]!
  }
  // With no `type`, a value of another kind is valid too, but it is a last resort.
  if (round < (implied ? ROUNDS - 3 : 1)) return implied ?? (trail.length > 0 ? 'string' : 'object')
  return ALL_TYPES[round % ALL_TYPES.length]!
}
