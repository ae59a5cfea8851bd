import {
  likeness,
  listEnvelope,
  placeOfItem,
  placesIn,
  type Envelope,
} from '../answers/envelopes.ts'
import type { Selection } from '../answers/selection.ts'
import type { PathValues } from '../contract/request-check.ts'
import type { Path } from '../json.ts'
import { lazy, memoize } from '../lazy.ts'
import { hasOwnId } from '../names.ts'
import type { Operation, Parameter } from '../operation.ts'
import { PLACEHOLDER, templateOf } from '../routing/path-template.ts'
import { itemParameterOf } from './item-parameter.ts'
import { declaredNames, mayBe } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { findId, keysNamedBy, scalarNames } from './identity.ts'
import { itemPlace } from './item-place.ts'
import { schemaOf, successOf } from './success.ts'

/** A response, and where in its body the items are. */
export interface View extends Envelope {
  readonly selection: Selection
}

/** A kind of collection, such as `/users/{id}/pets`, as its operations describe it. */
export interface Resource {
  /** Its path, with `{}` for each parameter. */
  readonly template: string
  /** The last word of its path. */
  readonly noun: string
  /** For each parameter of its path, all that its operations call it. */
  readonly parentNames: ReadonlyArray<readonly string[]>
  /** The response that lists it. */
  readonly list: View | undefined
  /** The response that gives one item by its id. */
  readonly detail: View | undefined
  /** The response to the creation of an item. */
  readonly created: View | undefined
  /** The fullest description of an item. */
  readonly item: Schema
  /** Whether each item has a URL under the collection's. */
  readonly hasItemPath: boolean
  /** Where an item has the value that its URL ends in. Each description of it may have its own. */
  idPathIn(schema: Schema): Path | undefined
  /** The properties that a URL may end in besides, as with `{id_or_name}` or a twin path. */
  readonly otherKeys: readonly string[]
  /** What the URL asks of an id. */
  readonly idParameter: Schema | undefined
  /** With no way to list or create its items, it has whichever is asked for. */
  readonly isOpen: boolean
}

/** By the path of the collection, with `{}` for its parameters. Each is read when it is needed. */
export type Resources = ReadonlyMap<string, () => Resource | undefined>

/** The path of the collection that an operation is on, or on an item of. */
export function collectionPathOf(operation: Operation, params?: PathValues): string {
  const path = templateOf(operation).path.replace(/\/$/, '')
  // Any other ending is part of the name: `/chats.list` and `/chats.archive` are no collection.
  const collection = path.replace(
    itemParameterOf(operation) ? /\/[^/]*$/ : /\.(json|xml|ya?ml|csv)$/i,
    '',
  )
  return collection.replace(PLACEHOLDER, (_, name: string) =>
    params ? encodeURIComponent(params[name.replace(/^\+|[+*]+$/g, '')]!) : '{}',
  )
}

export function resourcesOf(operations: readonly Operation[]): Resources {
  const groups = new Map<string, Operation[]>()
  for (const operation of operations.filter(isPlain)) {
    const path = collectionPathOf(operation)
    groups.set(path, [...(groups.get(path) ?? []), operation])
  }
  return new Map([...groups].map(([path, group]) => [path, lazy(() => describe(path, group))]))
}

/** A query or a fragment in its path makes it some other action. */
export function isPlain(operation: Operation): boolean {
  const { query, fragment } = templateOf(operation)
  return query.length === 0 && fragment === undefined
}

export function nounOf(path: string): string {
  return path.replace(/^.*\//, '')
}

/** The parameters in the path of an operation's collection, in their order. */
export function parentNamesOf(operation: Operation): string[] {
  const names = [...templateOf(operation).names.values()]
  return itemParameterOf(operation) ? names.slice(0, -1) : names
}

function describe(template: string, operations: readonly Operation[]): Resource | undefined {
  const noun = nounOf(template)
  const takesId = (it: Operation): number => Number(/id$/i.test(itemParameterOf(it)!))
  // Where one path takes an id and its twin a name, items are kept by the id.
  const onItem = operations.filter(itemParameterOf).sort((a, b) => takesId(b) - takesId(a))
  const onCollection = operations.filter((operation) => !onItem.includes(operation))
  const listing = successOf(onCollection.find((it) => it.method === 'GET'))
  const creation = successOf(onCollection.find((it) => it.method === 'POST'))
  const reading = successOf(onItem.find((it) => it.method === 'GET'))

  const list = listIn(listing, noun, schemaOf(reading) ?? schemaOf(creation))
  if (onItem.length === 0 && !(list && creation)) return undefined
  const parameters = [reading?.operation ?? [], onItem].flat().map((it) => itemParameterOf(it)!)
  const isOpen = !list && !creation
  const itemIn = (selection: Selection | undefined): View | undefined => {
    const schema = schemaOf(selection)
    const place =
      schema && itemPlace(schema, list?.item, { noun, parameters, isCollection: !isOpen })
    return place && { ...place, selection: selection! }
  }
  const detail = itemIn(reading)
  const created = itemIn(creation)
  const item = (detail ?? list ?? created)?.item
  if (!item) return undefined

  const isId = (it: Parameter): boolean => it.in === 'path' && it.name === parameters[0]
  const idParameter = (reading?.operation ?? onItem[0])?.contract().parameters.find(isId)?.schema
  const isNumeric =
    idParameter !== undefined && !mayBe(idParameter, 'string') && mayBe(idParameter, 'integer')
  const hasIdSomewhere = [detail, list, created].some(
    (it) => it && hasOwnId(scalarNames(it.item), noun),
  )
  const clues = { noun, parameters, isCollection: !isOpen, isNumeric, hasIdSomewhere }
  const usualId = findId(item, clues) ?? (list && findId(list.item, clues))
  return {
    template,
    noun,
    parentNames: parentNamesOf(operations[0]!).map((_, at) => [
      ...new Set(operations.flatMap((operation) => parentNamesOf(operation)[at] ?? [])),
    ]),
    list,
    detail,
    created,
    item,
    otherKeys: parameters.flatMap((it) =>
      keysNamedBy(it, [item, list?.item].flatMap(declaredNames)),
    ),
    hasItemPath: onItem.length > 0,
    idPathIn: memoize((schema: Schema) => {
      const hasUsualId = usualId && declaredNames(schema).includes(String(usualId[0]))
      return hasUsualId ? usualId : findId(schema, clues)
    }),
    idParameter,
    isOpen,
  }
}

/** Of several lists in a body, it is the one whose items are most like the body for one item. */
function listIn(
  selection: Selection | undefined,
  noun: string,
  single: Schema | undefined,
): View | undefined {
  const schema = schemaOf(selection)
  if (!selection || !schema) return undefined
  const byName = listEnvelope(schema, noun)
  const scoreOf = ({ item }: Envelope): number => {
    const place = single && placeOfItem(single, item)
    // A list that the single body has too, such as `links`, belongs to the envelope of both.
    const isInList = place?.path.at(-1) === 0 && item !== byName?.item
    return place && !isInList ? likeness(place.item, item) : 0
  }
  if (byName && scoreOf(byName) > 0) return { ...byName, selection }
  const [bySchema] = placesIn(schema)
    .filter((place) => place.path.at(-1) === 0 && scoreOf(place) > 0)
    .sort((a, b) => scoreOf(b) - scoreOf(a))
  const found = bySchema ? { ...bySchema, path: bySchema.path.slice(0, -1) } : byName
  return found && { ...found, selection }
}
