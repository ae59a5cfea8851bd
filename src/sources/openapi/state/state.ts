import { scopeOf } from '../../../core/scope/visit.ts'
import type { Bodies } from '../answers/bodies.ts'
import type { Call } from '../answers/call.ts'
import type { StateReply } from '../answers/responder.ts'
import type { Selection } from '../answers/selection.ts'
import type { OpenApiDocument } from '../document/document.ts'
import { asJson, own, type JsonObject } from '../json.ts'
import type { Operation } from '../operation.ts'
import { decodeLeniently } from '../pointer.ts'
import type { StatefulOptions } from '../types.ts'
import { act } from './actions.ts'
import { Collection } from './collection.ts'
import { checkInitialData } from './initial-data.ts'
import { collectionPathOf, isPlain, resourcesOf } from './resources.ts'
import { CollectionStorage, type Collections } from './storage.ts'

export interface State {
  /** Undefined for a request that is not about a collection. */
  consult(call: Call, selection: Selection): StateReply | undefined
  forget(): void
}

export function createState(
  document: OpenApiDocument,
  operations: readonly Operation[],
  bodies: Bodies,
  options: true | StatefulOptions,
): State {
  const { persist = false, data = {} } = options === true ? {} : options
  const title = String(own(document.root.info, 'title') ?? '')
  const storage = new CollectionStorage(persist === true ? title : persist || undefined)
  const resources = resourcesOf(operations)
  const initial = new Map(Object.entries(asJson(data) as Record<string, JsonObject[]>))
  for (const [path, items] of initial) checkInitialData(path, items, resources)

  return {
    forget: storage.forget,
    consult(call, selection) {
      const { operation, params, exchange } = call
      // After a reset, nothing that is still under way may reach the next test.
      if (exchange?.isAborted) return undefined
      const collections = storage.read(scopeOf(exchange))
      const path = collectionPathOf(operation, params)
      const gone = deletedAncestor(collections, path)
      if (gone) return { status: 404, detail: `${gone} was deleted.` }
      const resource = isPlain(operation) && resources.get(collectionPathOf(operation))?.()
      if (!resource) return undefined

      const collection = new Collection(call, resource, collections.get(path) ?? new Map(), bodies)
      if (!collections.has(path)) collection.fill(initial.get(path))
      collections.set(path, collection.items)
      const reply = act(collection, call, selection, bodies)
      if (operation.method !== 'GET') storage.save(scopeOf(exchange))
      return reply
    },
  }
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
