import type { Call } from '../answers/call.ts'
import { echo } from '../answers/echo.ts'
import { itemEnvelope } from '../answers/envelopes.ts'
import type { Selection } from '../answers/selection.ts'
import { writtenBodies } from '../answers/written-bodies.ts'
import { unlessBroken } from '../document/document.ts'
import { isObject, valueAt, withValueAt } from '../json.ts'
import type { Operation } from '../operation.ts'
import { PLACEHOLDER, templateOf } from '../routing/path-template.ts'
import { itemParameterOf } from './item-parameter.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import { kindOf } from '../wire/media-types.ts'
import { changeOf, patched } from './changes.ts'
import { asOnlyPage } from './only-page.ts'
import { Paging } from './paging.ts'
import { collectionPathOf, nounOf, type Resource } from './resources.ts'
import { schemaOf } from './success.ts'
import type { Address } from './targets.ts'
import { itemView, listView } from './views.ts'
import type { World } from './world.ts'

/** Stands in for the URL of a request where `example()` has none. */
const NO_URL = 'https://example.test/'

/** The data of a response, from the world as it starts. It stores nothing. */
export function bodyFor(world: World, selection: Selection, call?: Call): unknown {
  const { bodies, links } = world
  const schema = selection.example ? undefined : schemaOf(selection)
  const url = call?.received.url ?? new URL(NO_URL)
  const view =
    schema && isData(selection)
      ? unlessBroken(() => viewOf(world, selection, url, call))
      : undefined
  if (view !== undefined && new Validator('response', 'letter').accepts(schema!, view)) return view

  const random = bodies.randomFor(selection, call?.key)
  const { value, isExample } = bodies.sample(selection, random)
  if (!schema) return value
  const { operation } = selection
  const address = addressOf(operation, call)
  const isLinked = !isExample && isData(selection)
  const isRead = operation.method === 'GET' && (call !== undefined || !itemParameterOf(operation))
  const linked = isLinked
    ? links.inBody(value, schema, address, random.branch('links'), isRead)
    : value
  const body = asOnlyPage({ value: linked, isExample }, selection, url)
  return call ? withRequest(body, schema, call, isExample) : body
}

export function addressOf(operation: Operation, call: Call | undefined): Address {
  const { path, names } = templateOf(operation)
  // Without a request, only the part before the first parameter is known.
  if (!call) return { template: path.replace(/\{.*/, ''), values: [] }
  const values = [...names.values()].map((name) => call.params[name]!)
  return { template: path.replace(PLACEHOLDER, '{}'), values }
}

/** Undefined unless the request lists a collection, or reads, changes or deletes an item. */
function viewOf(world: World, selection: Selection, url: URL, call: Call | undefined): unknown {
  const { operation } = selection
  const parameter = itemParameterOf(operation)
  if (!parameter && operation.method !== 'GET') return undefined
  const maker = world.makerFor(operation, call?.params ?? {})
  if (!maker) return undefined
  if (!parameter) {
    return maker.resource.list && listView(world.open(maker), selection, url, { isFiltered: false })
  }
  if (!call) return undefined

  const collection = world.open(maker)
  const id = collection.idFor(call.params[parameter]!)
  if (!collection.items.has(id) && !isAboutItem(call, maker.resource)) return undefined
  const item = collection.items.get(id) ?? collection.invent(id)
  const changed =
    call.data === undefined ? item : patched(item, call, changeOf(call, maker.resource))
  collection.put(id, changed ?? item)
  return itemView(collection, id, selection)
}

/** Not so for a second `GET` at the same path, or for a list such as `/payments/{account}?page=2`. */
function isAboutItem({ operation, received }: Call, { list, detail }: Resource): boolean {
  if (operation.method !== 'GET') return true
  const isPaged = !list && new Paging(operation.contract().parameters, received.url).isPossible
  return operation === detail?.selection.operation && !isPaged
}

/** False for files and streams, and for an example that is XML or CSV already. */
function isData({ representation }: Selection): boolean {
  const kind = kindOf(representation!.mediaType)
  if (kind === 'json') return true
  const isText = [...writtenBodies(representation!.content, kind)].some(
    ({ value }) => typeof value === 'string',
  )
  return !isText && kind !== 'events' && kind !== 'lines' && kind !== 'binary'
}

/** An example takes only the ids in the path. A generated body takes the request's fields too. */
function withRequest(body: unknown, schema: Schema, call: Call, isExample: boolean): unknown {
  if (!isObject(body)) return body
  const { operation, params } = call
  const itemParameter = itemParameterOf(operation)
  const whole = echo(body, schema, {
    params,
    itemParameter,
    data: isExample ? undefined : call.data,
  })
  const noun = nounOf(collectionPathOf(operation))
  const envelope = isExample || call.data === undefined ? undefined : itemEnvelope(schema, noun)
  const item = envelope?.path.length ? valueAt(whole, envelope.path) : undefined
  if (!envelope || !isObject(item)) return whole
  const data = changeOf(call, { noun, item: envelope.item }).fields
  const echoed = echo(item, envelope.item, { params, itemParameter, data })
  const edited = withValueAt(whole, envelope.path, echoed)
  return new Validator('response', 'letter').accepts(schema, edited) ? edited : whole
}
