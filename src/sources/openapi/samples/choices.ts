import type { Random } from '../../../sample-data/random.ts'
import { memoize } from '../lazy.ts'
import {
  allOf,
  checkComposition,
  commonTypes,
  itemSchema,
  partsOf,
  propertySchema,
  targetOf,
} from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import type { Place } from './place.ts'

/** One way through a schema's alternatives. */
export interface Choice {
  /** The schemas to fit. */
  readonly parts: readonly Schema[]
  /** The schemas not to fit: `not`, the rest of a `oneOf`, and a condition that is to be false. */
  readonly rivals: readonly Schema[]
  /** How many alternatives the first fork had. Successive attempts take them in turn. */
  readonly width: number
}

const LOOKAHEAD = 5

export function choose(schema: Schema, place: Place, attempt: number): Choice {
  const parts = new Set(partsOf(schema))
  const rivals: Schema[] = []
  const dice = place.random.branch(`choice ${attempt}`)
  let width: number | undefined
  let forks = 0
  let conditions = 0

  const take = (chosen: Schema | undefined): void => {
    for (const part of chosen ? partsOf(chosen) : []) parts.add(part)
  }
  const fork = (branches: readonly Schema[]): Schema => {
    // A subtype that was asked for by name has made the choice already.
    const settled = branches.find((branch) => parts.has(targetOf(branch)))
    if (settled) return settled
    checkComposition(schema, forks++)
    const ranked = rank(branches, [...parts], place, width ? dice : place.random.branch('order'))
    if (width) return attempt < width ? ranked[0]! : dice.pick(ranked)
    width = ranked.length
    return ranked[attempt % width]!
  }

  // The set grows as it is read.
  for (const part of parts) {
    const { oneOf, anyOf, discriminator } = part
    if (part.not) rivals.push(part.not)
    for (const branches of [oneOf, anyOf]) {
      if (!branches) continue
      const chosen = fork(branches)
      take(chosen)
      if (branches === oneOf) rivals.push(...oneOf.filter((other) => other !== chosen))
    }
    const subtypes = oneOf || anyOf ? [] : [...(discriminator?.variants().values() ?? [])]
    if (subtypes.length > 0 && attempt < 2 * subtypes.length) take(fork(subtypes))
    if (part.if) {
      // Conditions often exclude each other, so at first just one is made true.
      const holds = attempt < 4 ? conditions++ === attempt : dice.boolean()
      take(holds ? allOf([part.if, ...(part.then ? [part.then] : [])]) : part.else)
      if (!holds) rivals.push(part.if)
    }
    for (const dependent of part.dependentSchemas?.values() ?? []) {
      if (attempt === 0 || dice.boolean()) take(dependent)
    }
  }
  return { parts: [...parts], rivals, width: width ?? 1 }
}

/** Leaves out what cannot fit. Null comes last, unless room has run out: then the shallow lead. */
function rank(
  branches: readonly Schema[],
  parts: readonly Schema[],
  { room }: Place,
  random: Random,
): Schema[] {
  const typesWith = (branch: Schema): string | undefined =>
    commonTypes([...parts, ...partsOf(branch)])?.join()
  const possible = branches.filter((branch) => typesWith(branch) !== '')
  const costOf = (branch: Schema): number =>
    typesWith(branch) === 'null' ? 1.5 + room : room < 1 ? heightOf(branch, LOOKAHEAD) : 0
  const costed = random
    .shuffled(possible.length > 0 ? possible : branches)
    .map((branch) => ({ branch, cost: costOf(branch) }))
  return costed.sort((a, b) => a.cost - b.cost).map(({ branch }) => branch)
}

const knownHeights = /* @__PURE__ */ memoize<Schema, number[]>(() => [])

/** How deep the smallest value of a schema is, up to `limit`. */
function heightOf(schema: Schema, limit: number): number {
  const known = knownHeights(schema)
  if (limit === 0 || known[limit] !== undefined) return known[limit] ?? 0
  // What it counts as, if an alternative leads back here.
  known[limit] = limit
  const parts = partsOf(schema)
  if (commonTypes(parts)?.includes('null')) return (known[limit] = 0)
  const heights = parts.flatMap(({ required = [], minItems, oneOf, anyOf }) => {
    const members = required.map((name) => propertySchema(parts, name))
    if (minItems) members.push(itemSchema(parts, 0))
    const alternatives = (oneOf ?? anyOf)?.map((branch) => heightOf(branch, limit))
    return [
      ...members.map((member) => 1 + heightOf(member, limit - 1)),
      alternatives ? Math.min(...alternatives) : 0,
    ]
  })
  return (known[limit] = Math.max(...heights))
}
