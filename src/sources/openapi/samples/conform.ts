import { valueAt, withValueAt, type Path } from '../json.ts'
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
  return validator.accepts(schema, value) ? value : sample
}

/** A sample has few items, so its first stands for any. */
function counterpart(sample: unknown, path: Path): unknown {
  const inFirstItem = path.map((key) => (typeof key === 'number' ? 0 : key))
  const exact = valueAt(sample, path)
  return exact === undefined ? valueAt(sample, inFirstItem) : exact
}
