import { propertyFor } from '../answers/echo.ts'
import { isSameNoun, itemEnvelope, listEnvelope, type Envelope } from '../answers/envelopes.ts'
import { isFault, select, type Selection } from '../answers/selection.ts'
import type { PathValues } from '../contract/request-check.ts'
import { lazy } from '../lazy.ts'
import type { Operation, Parameter } from '../operation.ts'
import { itemParameterOf, PLACEHOLDER, templateOf } from '../routing/path-template.ts'
import { declaredNames } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'

/** A kind of collection, such as `/users/{id}/pets`, as its operations describe it. */
export interface Resource {
  /** The last word of its path. */
  readonly noun: string
  /** The response that lists it. */
  readonly list: (Envelope & { readonly selection: Selection }) | undefined
  /** The fullest description of an item. */
  readonly item: Schema
  /** The property that an item's URL ends in. */
  readonly idName: string | undefined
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

export function schemaOf(selection: Selection | undefined): Schema | undefined {
  return selection && selection.status < 300 ? selection.representation?.content.schema : undefined
}

function describe(path: string, operations: readonly Operation[]): Resource | undefined {
  const noun = path.replace(/^.*\//, '')
  const onItem = operations.filter(itemParameterOf)
  const onCollection = operations.filter((operation) => !onItem.includes(operation))
  const successOf = (among: readonly Operation[], method: string): Selection | undefined => {
    const operation = among.find((it) => it.method === method)
    const selection = operation && select(operation, {})
    return selection && !isFault(selection) ? selection : undefined
  }
  const itemIn = (selection: Selection | undefined): Schema | undefined => {
    const schema = schemaOf(selection)
    return schema && itemEnvelope(schema, noun)?.item
  }

  const [listing, creation] = [successOf(onCollection, 'GET'), successOf(onCollection, 'POST')]
  const listSchema = schemaOf(listing)
  const envelope = listSchema && listEnvelope(listSchema, noun)
  const list = envelope && { ...envelope, selection: listing! }
  if (onItem.length === 0 && !(list && creation)) return undefined
  const item = itemIn(successOf(onItem, 'GET')) ?? list?.item ?? itemIn(creation)
  if (!item) return undefined

  const names = [...declaredNames(item), ...declaredNames(list?.item)]
  const parameters = onItem.map((operation) => itemParameterOf(operation)!)
  const idName =
    [...parameters, 'id', 'uuid'].map((it) => propertyFor(it, names)).find(Boolean) ??
    names.find((name) => /id$/i.test(name) && isSameNoun(name.slice(0, -2), noun))
  const isId = (it: Parameter): boolean => it.in === 'path' && it.name === parameters[0]
  const idParameter = onItem[0]?.contract().parameters.find(isId)?.schema
  return { noun, list, item, idName, idParameter, isOpen: !list && !creation }
}
