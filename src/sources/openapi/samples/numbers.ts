import { sampleInteger, sampleNumber } from '../../../sample-data/scalars.ts'
import { first } from '../schema/parts.ts'
import { numberProblem } from '../schema/scalar-rules.ts'
import { rangeOf, type Draft } from './place.ts'

/** How far from a bound a value is looked for, when the natural one is out of range. */
const SPREAD = 100
const CROWDED_STEPS = 10_000_000
const MAX_STEPS = 500

export function draftNumber(draft: Draft, isInteger: boolean): number {
  const { parts, random, name } = draft
  const format = first(parts, 'format')
  isInteger ||= /^u?int/.test(format ?? '')
  const fits = (value: number): boolean =>
    (!isInteger || Number.isInteger(value)) &&
    parts.every((part) => numberProblem(part, value, true) === undefined)

  const natural = (isInteger ? sampleInteger : sampleNumber)(random, { name, format })
  // In later rounds it is some other keyword, such as `not`, that the natural values fail.
  if (fits(natural) && draft.round % 2 === 0 && !draft.isCrowded) return natural

  const [closed, open] = [
    rangeOf(parts, 'minimum', 'maximum', -Infinity),
    rangeOf(parts, 'exclusiveMinimum', 'exclusiveMaximum', -Infinity),
  ]
  const [min, max] = [Math.max(closed[0], open[0]), Math.min(closed[1], open[1])]
  const divisor = Math.max(0, ...parts.map((part) => part.multipleOf ?? 0))
  const step = divisor || (isInteger ? 1 : finestStep(max - min))
  const spread = Math.max(SPREAD, step * (draft.isCrowded ? CROWDED_STEPS : 10)) * (1 + draft.round)
  const floor = draft.round > 2 || max <= 0 ? Math.min(max, 0) - spread : 0
  const from = Math.max(min, floor)
  const target = from + random.fraction() * (Math.min(max, Math.max(from, 0) + spread) - from)

  // Outward from the target, in both directions.
  for (let distance = 0; distance < MAX_STEPS; distance++) {
    const offset = distance % 2 === 0 ? distance / 2 : -(distance + 1) / 2
    const product = (Math.round(target / step) + offset) * step
    // The product may be 0.30000000000000004, or -0.
    const value = (Number.isInteger(product) ? product : Number(product.toPrecision(15))) + 0
    if (fits(value)) return value
  }
  return [min, max, (min + max) / 2].filter(Number.isFinite).find(fits) ?? natural
}

/** Hundredths, unless the range is too narrow for them. */
function finestStep(width: number): number {
  return width > 0 ? Math.min(0.01, 10 ** Math.floor(Math.log10(width) - 1)) : 0.01
}
