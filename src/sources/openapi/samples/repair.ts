import { without, type JsonObject } from '../json.ts'
import { allOf, possiblePartsOf, propertyNamesOf } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import type { Validator } from '../schema/validator.ts'
import type { Choice } from './choices.ts'

/** Values to put where a rival declares a property. One of them is of the wrong type there. */
const MISFITS = [null, 0, '']

/** Mends an object that has a property too many, or that fits an alternative it should not. */
export function repair(
  draft: JsonObject,
  { parts, rivals }: Choice,
  validator: Validator,
  mayAdd: boolean,
): JsonObject {
  const required = new Set(parts.flatMap((part) => part.required ?? []))
  const whole = allOf(parts)
  const faults = (value: JsonObject): string[] =>
    validator
      .evaluate(whole, value)
      .violations.flatMap(({ path }) => (path.length > 0 ? String(path[0]) : []))

  let value = without(draft, ...faults(draft).filter((name) => !required.has(name)))
  for (const rival of rivals) {
    if (!validator.accepts(rival, value)) continue
    for (const edited of editsAgainst(rival, value, required, mayAdd)) {
      if (validator.accepts(rival, edited) || faults(edited).length > 0) continue
      value = edited
      break
    }
  }
  return value
}

function* editsAgainst(
  rival: Schema,
  value: JsonObject,
  required: ReadonlySet<string>,
  mayAdd: boolean,
): Generator<JsonObject> {
  const parts = possiblePartsOf(rival)
  const needed = parts.flatMap((part) => part.required ?? []).filter((it) => !required.has(it))
  for (const name of needed) yield without(value, name)
  yield without(value, ...needed)
  if (!mayAdd) return
  for (const name of propertyNamesOf(parts).filter((it) => !Object.hasOwn(value, it))) {
    for (const misfit of MISFITS) yield { ...value, [name]: misfit }
  }
  // For a rival that allows no other properties.
  yield { ...value, extra: null }
}
