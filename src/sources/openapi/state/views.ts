import { wordsOf } from '../../../sample-data/scalars.ts'
import type { Bodies } from '../answers/bodies.ts'
import type { Selection } from '../answers/selection.ts'
import { asObject, isObject, valueAt, withValueAt, type Path } from '../json.ts'
import { mayBe } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import type { Collection } from './collection.ts'
import { itemEnvelope, listEnvelope } from './envelopes.ts'
import { schemaOf } from './resources.ts'

const TOTAL = /^(total|count|(total|num) (count|items|results|elements|records|entries|size))$/
const HAS_MORE = /^(has (more|next)( page)?|more|is truncated)$/
const NEXT = /^next( |$)/

/** All the items, in the envelope that the response has. Undefined if it has no place for them. */
export function listView(collection: Collection, selection: Selection, bodies: Bodies): unknown {
  const schema = schemaOf(selection)
  const envelope = schema && listEnvelope(schema, collection.resource.noun)
  if (!envelope) return undefined
  const ids = [...collection.items].flatMap(([id, item]) => (item ? id : []))
  const items = ids.map((id) => collection.present(id, envelope.item))
  if (envelope.path.length === 0) return items
  const frame = bodies.sample(selection, bodies.random(collection.path)).value
  return withValueAt(asOnlyPage(frame, schema, items.length), envelope.path, items)
}

export function itemView(
  collection: Collection,
  id: string,
  selection: Selection,
  bodies: Bodies,
): unknown {
  const schema = schemaOf(selection)
  // Some APIs answer a change with a list of what changed.
  const list = schema && mayBe(schema, 'array') && listEnvelope(schema, collection.resource.noun)
  if (list) return [collection.present(id, list.item)]
  const envelope = schema && itemEnvelope(schema, collection.resource.noun)
  if (!envelope) return undefined
  const item = collection.present(id, envelope.item)
  const [wrapper, index] = envelope.path
  if (wrapper === undefined) return item
  const frame = bodies.sample(selection, bodies.random(collection.path, id)).value
  return withValueAt(frame, [wrapper], index === undefined ? item : [item])
}

/** Makes an envelope's own fields say that this is all there is, as far as its schema lets them. */
function asOnlyPage(frame: unknown, schema: Schema, total: number): unknown {
  const validator = new Validator('response', 'intent')
  const pathsIn = (above: Path): Path[] =>
    Object.entries(asObject(valueAt(frame, above))).flatMap(([key, member]) => {
      const path = [...above, key]
      return isObject(member) && above.length < 2 ? [path, ...pathsIn(path)] : [path]
    })
  let page = frame
  for (const path of pathsIn([])) {
    const words = wordsOf(String(path.at(-1)))
    const values = TOTAL.test(words)
      ? [total]
      : HAS_MORE.test(words)
        ? [false]
        : NEXT.test(words)
          ? [null, undefined, '']
          : []
    if (valueAt(page, path) === undefined) continue
    const edits = values.map((value) => withValueAt(page, path, value))
    page = edits.find((edited) => validator.accepts(schema, edited)) ?? page
  }
  return page
}
