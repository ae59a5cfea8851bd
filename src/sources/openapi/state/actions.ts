import type { Bodies } from '../answers/bodies.ts'
import type { Call } from '../answers/call.ts'
import type { StateReply } from '../answers/responder.ts'
import { isFault, select, type Selection } from '../answers/selection.ts'
import { itemParameterOf } from '../routing/path-template.ts'
import { changeOf, patched, replaced } from './changes.ts'
import type { Collection } from './collection.ts'
import { itemView, listView } from './views.ts'

/** Does to a collection what the request's method says. Undefined if that is nothing. */
export function act(
  collection: Collection,
  call: Call,
  selection: Selection,
  bodies: Bodies,
): StateReply | undefined {
  const { operation, params, received } = call
  const { items, resource, path } = collection
  const { method } = operation
  const change = changeOf(call, resource)
  const parameter = itemParameterOf(operation)
  const show = (id: string, chosen: Selection = selection): StateReply => ({
    status: chosen.status,
    body: itemView(collection, id, chosen, bodies),
  })
  const has201 = operation.contract().responses.some(({ status }) => status === '201')

  const create = (id: string): StateReply => {
    if (items.get(id)) return { status: 409, detail: `${path} has an item ${id} already.` }
    collection.put(id, replaced(collection.invent(id), change, resource.item))
    const created = has201 && select(operation, { status: 201 }, received.headers.get('accept'))
    const reply = show(id, created && !isFault(created) ? created : selection)
    if (parameter || (!has201 && !selection.spec.headers.some(isLocation))) return reply
    const [, base, extension = ''] = /^(.*?)(\.\w+)?\/?$/.exec(received.url.pathname)!
    const location = `${received.url.origin}${base}/${encodeURIComponent(id)}${extension}`
    return { ...reply, headers: { location } }
  }

  if (!parameter && method === 'GET') {
    return resource.list && { body: listView(collection, call, selection, bodies) }
  }
  if (!parameter && method === 'POST')
    return create(collection.idOf(change.fields) ?? collection.newId())
  // Some APIs update an item at the path of its collection, with the id in the body.
  const isUpdate = method === 'PUT' || method === 'PATCH'
  const id = parameter ? params[parameter] : isUpdate ? collection.idOf(change.fields) : undefined
  if (id === undefined || !/^(GET|HEAD|POST|PUT|PATCH|DELETE)$/.test(method)) return undefined

  if (resource.isOpen && !items.has(id)) collection.put(id, collection.invent(id))
  const stored = items.get(id)
  if (!stored) {
    const mayCreate = method === 'PUT' ? has201 || resource.isOpen : method === 'POST' && has201
    return mayCreate ? create(id) : { status: 404, detail: `${path} has no item ${id}.` }
  }
  if (method === 'DELETE') {
    items.set(id, null)
    return {}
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
