import type { Bodies } from '../answers/bodies.ts'
import type { Call } from '../answers/call.ts'
import { itemEnvelope, listEnvelope } from '../answers/envelopes.ts'
import { describePage } from '../answers/page.ts'
import type { Selection } from '../answers/selection.ts'
import { withValueAt } from '../json.ts'
import { mayBe } from '../schema/parts.ts'
import type { Collection } from './collection.ts'
import { ListQuery } from './list-query.ts'
import { schemaOf } from './resources.ts'

/** The items that were asked for, in the response's envelope. Undefined if it has no place for them. */
export function listView(
  collection: Collection,
  call: Call,
  selection: Selection,
  bodies: Bodies,
): unknown {
  const schema = schemaOf(selection)
  const envelope = schema && listEnvelope(schema, collection.resource.noun)
  if (!envelope) return undefined
  const query = new ListQuery(call, collection.resource.item)
  const ids = [...collection.items].flatMap(([id, item]) => (item && query.matches(item) ? id : []))
  const page = query.pageOf(ids.length)
  const items = ids
    .slice(page.offset)
    .slice(0, page.size)
    .map((id) => collection.present(id, envelope.item))
  if (envelope.path.length === 0) return items
  const frame = bodies.draft(selection, bodies.random(collection.path)).value
  return withValueAt(describePage(frame, schema, page), envelope.path, items)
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
