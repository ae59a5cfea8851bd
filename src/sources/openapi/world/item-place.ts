import {
  isWrapper,
  itemEnvelope,
  placeOfItem,
  placesIn,
  type Envelope,
} from '../answers/envelopes.ts'
import { hasOwnId, isIdOf, sameName } from '../names.ts'
import { declaredNames } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import type { IdClues } from './identity.ts'

type Clues = Pick<IdClues, 'noun' | 'parameters' | 'isCollection'>

/** How sure it is that an object has the id which the URL ends in. */
const CLAIM = { none: 0, someId: 1, thatId: 2 } as const

/**
 * Where the item is in the body for one item. It is the part that is most like the `listed` ones,
 * unless the URL's id is plainly in another.
 */
export function itemPlace(
  body: Schema,
  listed: Schema | undefined,
  clues: Clues,
): Envelope | undefined {
  const { noun, isCollection } = clues
  const alike = (listed && placeOfItem(body, listed)) ?? itemEnvelope(body, noun)
  if (!alike) return undefined
  const [key] = alike.path
  if (typeof key === 'string') {
    const isPart = !isWrapper(key, noun) && claimOf(body, clues) > claimOf(alike.item, clues)
    return isPart ? { path: [], item: body } : alike
  }
  // The lines of an order have its id too, so only a body with nothing else in it is an envelope.
  const [, inner] = isCollection && declaredNames(body).length === 1 ? placesIn(body) : []
  return inner && claimOf(inner.item, clues) === CLAIM.thatId ? inner : alike
}

function claimOf(schema: Schema, { noun, parameters }: Clues): number {
  const names = declaredNames(schema)
  const isNamed = parameters.some((it) => it.toLowerCase() !== 'id' && sameName(it, names))
  if (isNamed || names.some((name) => isIdOf(name, noun))) return CLAIM.thatId
  return hasOwnId(names) ? CLAIM.someId : CLAIM.none
}
