import { echo } from '../answers/echo.ts'
import {
  isWrapper,
  itemEnvelope,
  listEnvelope,
  placeOfItem,
  placesIn,
  type Envelope,
} from '../answers/envelopes.ts'
import { asDeleted } from '../answers/outcome.ts'
import type { Selection } from '../answers/selection.ts'
import { asArray, asObject, isObject, valueAt, withValueAt, without } from '../json.ts'
import { hasOwnId, sameName } from '../names.ts'
import { declaredNames } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import type { Collection } from './collection.ts'
import { filterOf } from './filtering.ts'
import { describePage } from './page.ts'
import { Paging } from './paging.ts'
import type { Resource } from './resources.ts'
import { schemaOf } from './success.ts'
import { sorted } from './sorting.ts'

/** The items that were asked for, in the response's envelope. Undefined if it has no place for them. */
export function listView(
  collection: Collection,
  selection: Selection,
  url: URL,
  { isFiltered }: { isFiltered: boolean },
): unknown {
  const { resource, maker, items } = collection
  const schema = schemaOf(selection)
  const isUsual = schema === schemaOf(resource.list?.selection)
  const envelope = schema && (isUsual ? resource.list : listEnvelope(schema, resource.noun))
  if (!schema || !envelope) return undefined

  const properties = [...declaredNames(resource.item), ...declaredNames(envelope.item)]
  const query = selection.operation.contract().parameters.filter((it) => it.in === 'query')
  // One that is named like a property is a filter, even if that is `size` or `order`.
  const controls = query.filter(({ name }) => !sameName(name, declaredNames(resource.item)))
  const matches = filterOf(isFiltered ? query : [], url, resource.item)
  const all = sorted([...items], controls, url, properties)
  const page = new Paging(controls, url).pageOf(
    all.flatMap(([id, item]) => (item && matches(item) ? id : [])),
    all.map(([id]) => id),
  )

  const { value: frame, isExample } = maker.sample(selection)
  const extras = asArray(valueAt(frame, envelope.path)).flatMap((it) => Object.keys(asObject(it)))
  const shown = page.ids.map((id) => collection.present(id, envelope.item, extras))
  if (envelope.path.length === 0) return shown
  return withValueAt(describePage(asObject(frame), schema, page, isExample), envelope.path, shown)
}

/** The item in the response's envelope. Undefined if the response is about something else. */
export function itemView(collection: Collection, id: string, selection: Selection): unknown {
  const { resource, maker } = collection
  const schema = schemaOf(selection)
  const envelope = schema && envelopeIn(schema, resource)
  if (!schema || !envelope) return undefined
  const frame = maker.sample(selection, id).value
  const sampled = asObject(valueAt(frame, envelope.path))
  const item = collection.present(id, envelope.item, Object.keys(sampled))
  // What only this response has, such as a secret that is shown once, is no part of the item.
  const known = [resource.item, resource.list?.item]
    .flatMap(declaredNames)
    .concat(Object.keys(item))
  const ownFields = without(sampled, ...Object.keys(sampled).filter((it) => sameName(it, known)))
  const whole = { ...item, ...ownFields }
  const fits = new Validator('response', 'letter').accepts(envelope.item, whole)
  const shown = fits && declaredNames(resource.item).length > 0 ? whole : item

  // An envelope may have the item's id too, as in `{ id, result: { name } }`.
  const isIdOutside =
    isWrapper(String(envelope.path[0]), '') && hasOwnId(declaredNames(schema), resource.noun)
  const framed = isIdOutside ? maker.adopt(asObject(frame), id, schema) : frame
  const body = withOnly(framed, envelope, shown)
  return selection.operation.method === 'DELETE' ? asDeleted(body, schema) : body
}

/** For a response to a creation that is not the item, but may name its id. */
export function receiptView(collection: Collection, id: string, selection: Selection): unknown {
  const { resource, maker } = collection
  const schema = schemaOf(selection)
  const envelope = schema && receiptIn(schema, resource.noun)
  const frame = envelope && maker.sample(selection, id).value
  const receipt = envelope && valueAt(frame, envelope.path)
  if (!envelope || !isObject(receipt)) return undefined
  const echoed = echo(receipt, envelope.item, { params: {}, data: collection.items.get(id) })
  return withOnly(frame, envelope, maker.adopt(echoed, id, envelope.item))
}

/** The id may be further in, as in `{ results: [{ id }], status }`. */
function receiptIn(schema: Schema, noun: string): Envelope | undefined {
  const usual = itemEnvelope(schema, noun)
  const places = [
    usual ?? [],
    placesIn(schema).filter(({ path }) => isWrapper(String(path[0]), noun)),
  ]
  return places.flat().find(({ item }) => hasOwnId(declaredNames(item), noun)) ?? usual
}

/** Puts an item in its place. If that is in a list, the list has no other. */
function withOnly(frame: unknown, { path }: Envelope, item: unknown): unknown {
  return path.at(-1) === 0
    ? withValueAt(frame, path.slice(0, -1), [item])
    : withValueAt(frame, path, item)
}

function envelopeIn(schema: Schema, { detail, item, noun }: Resource): Envelope | undefined {
  if (detail && schema === schemaOf(detail.selection)) return detail
  return declaredNames(item).length > 0 ? placeOfItem(schema, item) : itemEnvelope(schema, noun)
}
