import type { Random } from '../../../sample-data/random.ts'
import type { NumericKeyword, Schema } from '../schema/schema.ts'

/** Where in a body a value is to go. */
export interface Place {
  readonly random: Random
  /** The property that holds it, or that holds its array. */
  readonly name: string | undefined
  /** What has that property. */
  readonly owner: string | undefined
  /** What it has in common with the other properties of its object. */
  readonly shared?: Random | undefined
  /** About how many values it may hold. Under 1, it gets only what is required. */
  readonly room: number
  /** The schemas of the properties and items that lead to it. */
  readonly trail: readonly Schema[]
  /** Within an item after the first of a list, which is not to be a twin of the first. */
  readonly isRepeat: boolean
  /** For an item that has to differ from others, which examples would make the same. */
  readonly ignoresExamples: boolean
  /** For a unique item, when the realistic values are running out. */
  readonly isCrowded?: boolean | undefined
}

/** One try at a value. Each `round` goes about it differently. */
export interface Draft extends Place {
  /** All the schemas that it is to fit, with one alternative taken from each choice. */
  readonly parts: readonly Schema[]
  readonly round: number
}

/** Where the schema cannot be met, `value` is the nearest that was found. */
export interface Sample {
  readonly value: unknown
  readonly isValid: boolean
}

export type SampleAt = (schema: Schema, place: Place) => Sample

/** The tightest of a pair of bounds, such as `minItems` and `maxItems`. */
export function rangeOf(
  parts: readonly Schema[],
  lower: NumericKeyword,
  upper: NumericKeyword,
  floor: number = 0,
): [min: number, max: number] {
  return [
    Math.max(floor, ...parts.map((part) => part[lower] ?? floor)),
    Math.min(...parts.map((part) => part[upper] ?? Infinity)),
  ]
}

export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(value, max))
}
