import { isEqual } from '../json.ts'
import type { Direction, Schema } from './schema.ts'

/** One way in which a value is not what its schema asks. */
export interface Violation {
  /** The keys that lead to the part at fault. */
  readonly path: ReadonlyArray<string | number>
  /** It completes a sentence that names that part, such as "must be a string". */
  readonly problem: string
}

/** More would not be read, and a large body could have millions. */
const MAX_VIOLATIONS = 20

/** What came of holding one value to one schema. */
export class Evaluation {
  readonly violations: Violation[] = []
  /** The keys or indices that some keyword spoke for, which `unevaluated…` leaves alone. */
  readonly covered: Set<string | number> = new Set()

  get isValid(): boolean {
    return this.violations.length === 0
  }

  report(problem: string | undefined, ...path: Array<string | number>): void {
    if (problem === undefined || this.violations.length === MAX_VIOLATIONS) return
    // Two parts of an `allOf` often ask the same.
    const isKnown = this.violations.some((it) => it.problem === problem && isEqual(it.path, path))
    if (!isKnown) this.violations.push({ path, problem })
  }

  /** Takes in what another schema found of the same value. */
  merge(other: Evaluation): void {
    for (const { problem, path } of other.violations) this.report(problem, ...path)
    for (const key of other.covered) this.covered.add(key)
  }

  /** Takes in what was found of a property or an item. */
  nest(key: string | number, other: Evaluation): void {
    for (const { problem, path } of other.violations) this.report(problem, key, ...path)
    this.covered.add(key)
  }
}

/** What the rules for each kind of value need of the validator. */
export interface Evaluator {
  readonly direction: Direction
  evaluate(schema: Schema, value: unknown): Evaluation
}
