import type { Random } from '../../../sample-data/random.ts'
import { wordsOf } from '../../../sample-data/scalars.ts'
import { isObject } from '../json.ts'
import { commonTypes, partsOf } from '../schema/parts.ts'
import { typeOf, type Schema } from '../schema/schema.ts'
import type { Draft } from './place.ts'

const IDENTIFIER = /(^| )(id|uuid|guid|uid|sid|key)$/
const ENDING = /^(is )?(deleted|archived|revoked|removed)( at| on)?$/
const LABEL = /(^| )(name|title|email|username|login)$/

/** The examples in a schema that stand for all of it. */
export function examplesIn(parts: readonly Schema[]): unknown[] {
  // That of a base lacks the properties which its subtype adds.
  const isWhole = (part: Schema): boolean =>
    parts.every((other) => !other.properties || partsOf(part).includes(other))
  return parts.flatMap(
    (part) => part.examples?.filter((it) => !isObject(it) || isWhole(part)) ?? [],
  )
}

/** The values that the document itself offers, the best first. They have yet to be validated. */
export function* givenValues(draft: Draft): Generator<unknown> {
  const { parts } = draft
  const random = draft.random.branch('given')
  const members = parts.find((part) => part.enum)?.enum
  if (!draft.ignoresExamples && !(members && draft.isRepeat)) {
    const defaults = parts.map((part) => part.default).filter((it) => it && typeof it !== 'object')
    const offered = [...examplesIn(parts).filter((it) => it !== null), ...defaults]
    yield* draft.isRepeat ? variationsOn(offered, draft.name ?? '', random) : offered
  }
  // An app hides what is deleted, and its lists would all be empty.
  if (ENDING.test(wordsOf(draft.name ?? '')))
    yield* draft.ignoresExamples
      ? []
      : [false, null].filter((it) => commonTypes(parts)?.includes(typeOf(it)))
  if (!members) return
  const start = random.integer(0, members.length - 1)
  yield* [...members.slice(start), ...members.slice(0, start)].filter((it) => it !== null)
  if (members.includes(null)) yield null
}

/** The items of a list need ids of their own, and look odd with one name. */
function variationsOn(examples: unknown[], name: string, random: Random): unknown[] {
  const words = wordsOf(name)
  if (LABEL.test(words)) return []
  if (!IDENTIFIER.test(words)) return random.shuffled(examples)
  const redigit = (text: string): string => text.replace(/\d/g, () => `${random.integer(1, 9)}`)
  return examples
    .filter((it): it is string => typeof it === 'string' && /\d{3}/.test(it))
    .map(redigit)
}
