import { scopeOf } from '../../../core/scope/visit.ts'
import type { Call } from '../answers/call.ts'
import type { StateReply, StoredData } from '../answers/responder.ts'
import type { Selection } from '../answers/selection.ts'
import type { OpenApiDocument } from '../document/document.ts'
import { asJson, own, type JsonObject } from '../json.ts'
import { decodeLeniently } from '../pointer.ts'
import type { StatefulOptions } from '../types.ts'
import { addressOf } from '../world/body-for.ts'
import type { Collections } from '../world/items.ts'
import { collectionPathOf } from '../world/resources.ts'
import { schemaOf } from '../world/success.ts'
import type { World } from '../world/world.ts'
import { act } from './actions.ts'
import { checkInitialData } from './initial-data.ts'
import { refreshed } from './refresh.ts'
import { CollectionStorage } from './storage.ts'

export interface State extends StoredData {
  forget(): void
}

/** A copy of the items that the user gave, by the path of their collection. */
export function initialDataOf({ data = {} }: StatefulOptions): Map<string, JsonObject[]> {
  return new Map(Object.entries(asJson(data) as Record<string, JsonObject[]>))
}

export function createState(
  document: OpenApiDocument,
  world: World,
  options: StatefulOptions,
): State {
  const { persist = false } = options
  const title = String(own(document.root.info, 'title') ?? '')
  const storage = new CollectionStorage(persist === true ? title : persist || undefined)
  for (const [path, items] of initialDataOf(options)) checkInitialData(path, items, world.resources)

  function refresh(call: Call, selection: Selection, body: unknown, shownPath?: string): unknown {
    const schema = schemaOf(selection)
    if (!schema || selection.example || call.exchange?.isAborted) return body
    const stored = storage.read(scopeOf(call.exchange))
    const address = addressOf(call.operation, call)
    return refreshed(body, schema, { world, stored, address, shownPath })
  }

  function consult(call: Call, selection: Selection): StateReply | undefined {
    const { operation, params, exchange } = call
    // After a reset, nothing that is still under way may reach the next test.
    if (exchange?.isAborted) return undefined
    const stored = storage.read(scopeOf(exchange))
    const gone = deletedAncestor(stored, collectionPathOf(operation, params))
    if (gone) return { status: 404, detail: `${gone} was deleted.` }
    const maker = world.makerFor(operation, params)
    if (!maker) return undefined

    const collection = world.open(maker, stored)
    const homeMaker = world.homeOf(maker)
    const home = homeMaker && world.open(homeMaker, stored)
    const reply = act(collection, home, call, selection)
    if (operation.method !== 'GET') storage.save(scopeOf(exchange))
    if (!reply || 'detail' in reply || reply.body === undefined) return reply
    const isAsSelected = (reply.status ?? selection.status) === selection.status
    return isAsSelected
      ? { ...reply, body: refresh(call, selection, reply.body, maker.path) }
      : reply
  }

  return { forget: storage.forget, consult, refresh }
}

/** For `/users/7/pets`, that is `/users/7` once it has been deleted. */
function deletedAncestor(collections: Collections, path: string): string | undefined {
  const segments = path.split('/')
  for (const [at, id] of segments.entries()) {
    const above = segments.slice(0, at).join('/')
    if (collections.get(above)?.get(decodeLeniently(id)) === null) return `${above}/${id}`
  }
  return undefined
}
