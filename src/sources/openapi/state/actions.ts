import type { Call } from '../answers/call.ts'
import type { StateReply } from '../answers/responder.ts'
import { isFault, select, type Selection } from '../answers/selection.ts'
import { itemParameterOf } from '../world/item-parameter.ts'
import { changeOf, kindFor, patched, replaced } from '../world/changes.ts'
import type { Collection } from '../world/collection.ts'
import { itemView, listView, receiptView } from '../world/views.ts'

/**
 * Does to a collection what the request's method says. Undefined if that is nothing. `home` is
 * the collection in which its items have URLs of their own, where that is another one.
 */
export function act(
  collection: Collection,
  home: Collection | undefined,
  call: Call,
  selection: Selection,
): StateReply | undefined {
  const { operation, params, received } = call
  const { items, resource, maker } = collection
  const { path } = maker
  const { method } = operation
  const change = changeOf(call, resource)
  const parameter = itemParameterOf(operation)
  const show = (id: string): StateReply => ({ body: itemView(collection, id, selection) })
  const has201 = operation.contract().responses.some(({ status }) => status === '201')

  const create = (id: string): StateReply => {
    if (items.get(id) || home?.items.get(id))
      return { status: 409, detail: `${path} has an item ${id} already.` }
    const kind = kindFor(change, resource.item)
    collection.put(id, replaced(collection.invent(id, kind), change, kind))
    if (home) home.put(id, { ...home.invent(id), ...items.get(id) })
    const created = has201 && select(operation, { status: 201 }, received.headers.get('accept'))
    const chosen = created && !isFault(created) ? created : selection
    const body = itemView(collection, id, chosen) ?? receiptView(collection, id, chosen)
    const reply = { status: chosen.status, body }
    if (parameter || (!has201 && !selection.spec.headers.some(isLocation))) return reply
    const [, base, extension = ''] = /^(.*?)(\.\w+)?\/?$/.exec(received.url.pathname)!
    const location = `${received.url.origin}${base}/${encodeURIComponent(id)}${extension}`
    return { ...reply, headers: { location } }
  }

  if (!parameter && method === 'GET') {
    for (const id of items.keys()) if (home?.items.get(id) === null) items.set(id, null)
    const view =
      resource.list && listView(collection, selection, received.url, { isFiltered: true })
    return view === undefined ? undefined : { body: view }
  }
  if (!parameter && method === 'POST') {
    const sent = maker.idOf(change.fields)
    return create(sent !== undefined && maker.fitsUrl(sent) ? sent : (home ?? collection).newId())
  }
  // Some APIs update an item at the path of its collection, with the id in the body.
  const isUpdate = method === 'PUT' || method === 'PATCH'
  const id = parameter
    ? collection.idFor(params[parameter]!)
    : isUpdate
      ? maker.idOf(change.fields)
      : undefined
  if (id === undefined || !/^(GET|HEAD|POST|PUT|PATCH|DELETE)$/.test(method)) return undefined

  if (resource.isOpen && !items.has(id)) collection.put(id, collection.invent(id))
  const stored = items.get(id)
  if (!stored) {
    const mayCreate = method === 'PUT' ? has201 || resource.isOpen : method === 'POST' && has201
    return mayCreate ? create(id) : { status: 404, detail: `${path} has no item ${id}.` }
  }
  if (method === 'DELETE') {
    const reply = show(id)
    items.set(id, null)
    return reply
  }
  if (method === 'PUT') collection.put(id, replaced(stored, change, resource.item))
  if (method === 'PATCH' || method === 'POST') {
    const result = patched(stored, call, change)
    if (!result)
      return { status: 409, detail: `The patch does not apply to item ${id} of ${path}.` }
    collection.put(id, result)
  }
  return show(id)
}

function isLocation({ name }: { name: string }): boolean {
  return name.toLowerCase() === 'location'
}
