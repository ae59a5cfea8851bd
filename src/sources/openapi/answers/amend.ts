import { wordsOf } from '../../../sample-data/scalars.ts'
import { asObject, isObject, valueAt, withValueAt, type Path } from '../json.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'

/** For fields by the words of their names: values to try in turn. `undefined` removes the field. */
export type Amendments = ReadonlyArray<readonly [words: RegExp, values: readonly unknown[]]>

/** Gives each field, down to `levels` of objects, the first of its values that the schema takes. */
export function amend(
  body: unknown,
  schema: Schema,
  amendments: Amendments,
  { levels, spares }: { levels: number; spares?: (path: Path) => boolean },
): unknown {
  const validator = new Validator('response', 'letter')
  const pathsIn = (above: Path): Path[] =>
    Object.entries(asObject(valueAt(body, above))).flatMap(([key, member]) => {
      const path = [...above, key]
      return isObject(member) && path.length < levels ? [path, ...pathsIn(path)] : [path]
    })
  let amended = body
  for (const path of pathsIn([])) {
    const words = wordsOf(String(path.at(-1)))
    const values = amendments.find(([pattern]) => pattern.test(words))?.[1]
    if (!values || valueAt(amended, path) === undefined || spares?.(path)) continue
    const edits = values.map((value) => withValueAt(amended, path, value))
    amended = edits.find((edited) => validator.accepts(schema, edited)) ?? amended
  }
  return amended
}
