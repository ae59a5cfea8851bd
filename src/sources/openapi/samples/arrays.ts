import { canonical } from '../json.ts'
import { allOf, first, itemSchema } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import type { Assembly, Workshop } from './objects.ts'
import { clamp, rangeOf, type Draft, type Sample } from './place.ts'

/** How often an item is drawn again because an earlier one equals it. */
const REDRAWS = 12

export function draftArray(draft: Draft, workshop: Workshop): Assembly<unknown[]> {
  const { parts, random, round } = draft
  const [minItems, max] = rangeOf(parts, 'minItems', 'maxItems')
  const contained = parts.flatMap(({ contains, minContains = 1 }) => {
    workshop.budget.expectValues(minContains, parts[0]!)
    return contains ? Array.from({ length: minContains }, () => contains) : []
  })
  const tupleLength = Math.max(...parts.map((part) => part.prefixItems?.length ?? 0))
  // At first they go after a tuple. Later they may be anywhere.
  const containedAt =
    contained.length === 0 ? 0 : round === 0 ? tupleLength : random.integer(0, tupleLength)
  const min = Math.max(minItems, containedAt + contained.length)
  workshop.budget.expectValues(min, parts[0]!)
  const wanted = round === 0 ? tupleLength || usualLength(draft) : random.integer(0, min + 3)
  const length = clamp(wanted, min, max)
  const isUnique = first(parts, 'uniqueItems')

  const items: unknown[] = []
  const seen = new Set<string>()
  let isSound = true
  let { isCrowded } = draft
  for (let index = 0; index < length; index++) {
    const declared = itemSchema(parts, index)
    const member = contained[index - containedAt]
    const schema = member ? allOf([declared, member]) : declared
    const isNeeded = index < Math.max(min, tupleLength)

    let item = draw(schema, index, 0)
    const isTwin = (): boolean => item.isValid && seen.has(canonical(item.value))
    const redraws = !isNeeded ? 1 : isUnique ? REDRAWS + 2 * length : 0
    for (let redraw = 1; redraw <= redraws && isTwin(); redraw++) {
      if (!workshop.budget.mayRetry(0.1)) break
      isCrowded ||= redraw > REDRAWS / 2
      item = draw(schema, index, redraw)
    }
    if (item.isValid ? !isNeeded && isTwin() : index >= min) break
    isSound &&= item.isValid
    seen.add(canonical(item.value))
    items.push(item.value)
  }
  return { value: items, isSound: isSound || contained.length > 0 }

  function draw(schema: Schema, index: number, redraw: number): Sample {
    return workshop.sample(schema, {
      ...draft,
      random: random.branch(`${index} ${redraw}`),
      shared: undefined,
      isCrowded,
      // Twins that are bare need optional properties to differ in.
      room: Math.max(draft.room / Math.max(length, 1.5), redraw > 1 ? 1 : 0),
      trail: [...draft.trail, schema],
      isRepeat: draft.isRepeat || index > 0,
      ignoresExamples: draft.ignoresExamples || (redraw > 0 && index < min),
    })
  }
}

function usualLength({ room, trail }: Draft): number {
  if (room < 1) return 0
  if (room < 20) return 1
  return trail.length < 2 ? 3 : 2
}
