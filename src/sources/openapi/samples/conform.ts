import { asObject, isEqual, isObject, own, valueAt, withValueAt, type Path } from '../json.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator, type Reading } from '../schema/validator.ts'

const PASSES = 8

/**
 * Makes a client's data fit a response's schema. Wherever it does not, that part of `sample` takes
 * its place: what the server would add is added, and what it would never send is dropped.
 */
export function conform(data: unknown, schema: Schema, sample: unknown, reading: Reading): unknown {
  const validator = new Validator('response', reading)
  let value = data
  for (let pass = 0; pass < PASSES; pass++) {
    const { violations } = validator.evaluate(schema, value)
    if (violations.length === 0) return value
    // From the end, so that taking an item out moves none that is still to come.
    for (const { path } of [...violations].reverse()) {
      // If mending a part has not helped, the whole property is replaced.
      const place = pass < PASSES / 2 ? path : path.slice(0, 1)
      value = withValueAt(value, place, counterpart(sample, place))
    }
  }
  if (validator.accepts(schema, value)) return value
  // The fault is in the whole, as with two alternatives mixed. Each property that can stay does.
  // Where no value fits the schema, the sample has faults too, and the data need be no better.
  const faultsOf = (it: unknown): number => validator.evaluate(schema, it).violations.length
  const unavoidable = faultsOf(sample)
  let kept = sample
  for (const [name, member] of Object.entries(isObject(sample) ? asObject(data) : {})) {
    if (isEqual(member, own(sample, name))) continue
    const edited = withValueAt(kept, [name], member)
    if (faultsOf(edited) <= unavoidable) kept = edited
  }
  return kept
}

/** An example with its flaws mended from `sample`. Undefined if under half of it would be left. */
export function mendExample(example: unknown, schema: Schema, sample: unknown): unknown {
  if (typeof example !== 'object' || example === null) return undefined
  const mended = conform(example, schema, sample, 'letter')
  if (!new Validator('response', 'letter').accepts(schema, mended)) return undefined
  const size = Math.max(sharedLeaves(example, example), sharedLeaves(mended, mended))
  return mended !== sample && 2 * sharedLeaves(example, mended) >= size ? mended : undefined
}

function sharedLeaves(a: unknown, b: unknown): number {
  if (typeof a !== 'object' || a === null) return Number(a === b)
  return Object.entries(a).reduce((sum, [key, part]) => sum + sharedLeaves(part, own(b, key)), 0)
}

/** A sample has few items, so its first stands for any. */
function counterpart(sample: unknown, path: Path): unknown {
  const inFirstItem = path.map((key) => (typeof key === 'number' ? 0 : key))
  const exact = valueAt(sample, path)
  return exact === undefined ? valueAt(sample, inFirstItem) : exact
}
