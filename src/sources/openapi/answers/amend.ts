import { wordsOf } from '../../../sample-data/scalars.ts'
import { isObject, withValueAt, type Path } from '../json.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'

/** Values to try in turn, which may depend on the present one. `undefined` removes the field. */
type Candidates = readonly unknown[] | ((present: unknown, path: Path) => readonly unknown[])

/** For fields by the words of their names. The first pattern that fits a name counts. */
export type Amendments = ReadonlyArray<readonly [words: RegExp, candidates: Candidates]>

interface Reach {
  /** How many levels of objects are looked into. `Infinity` takes in the items of lists too. */
  readonly levels: number
  readonly spares?: (path: Path) => boolean
}

/** Gives each field the first of its candidates that the schema takes. */
export function amend(
  body: unknown,
  schema: Schema,
  amendments: Amendments,
  { levels, spares }: Reach,
): unknown {
  const validator = new Validator('response', 'letter')
  let amended = body

  const replace = (path: Path, present: unknown): boolean => {
    const words = wordsOf(String(path.at(-1)))
    const candidates = amendments.find(([pattern]) => pattern.test(words))?.[1]
    if (!candidates || spares?.(path)) return false
    for (const value of typeof candidates === 'function' ? candidates(present, path) : candidates) {
      const edited = withValueAt(amended, path, value)
      if (!validator.accepts(schema, edited)) continue
      amended = edited
      return true
    }
    return false
  }
  const visit = (value: unknown, path: Path): void => {
    if (Array.isArray(value) && levels === Infinity) {
      value.forEach((item, index) => visit(item, [...path, index]))
    } else if (isObject(value) && path.length < levels) {
      for (const [key, member] of Object.entries(value)) {
        if (!replace([...path, key], member)) visit(member, [...path, key])
      }
    }
  }
  visit(body, [])
  return amended
}
