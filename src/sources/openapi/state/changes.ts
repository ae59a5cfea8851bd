import type { Call } from '../answers/call.ts'
import { itemEnvelope } from '../answers/envelopes.ts'
import { asObject, isObject, merged, own, valueAt, without, type JsonObject } from '../json.ts'
import {
  anyPropertySchema,
  declaredNames,
  first,
  isWithheld,
  partsOf,
  possiblePartsOf,
} from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { contentFor } from '../wire/media-types.ts'
import { applyJsonPatch } from './json-patch.ts'
import type { Resource } from './resources.ts'

/** What a request's body says about an item. */
export interface Change {
  readonly fields: JsonObject
  /** The properties that are the client's to set. The rest are the server's. */
  readonly writable: readonly string[]
}

export function changeOf({ operation, received, data }: Call, { noun, item }: Resource): Change {
  const mediaType = received.headers.get('content-type') ?? ''
  const schema = contentFor(operation.contract().body?.contents ?? [], mediaType)?.schema
  const envelope = schema && itemEnvelope(schema, noun)
  // A property such as `data` may be the item's own.
  const isWrapped = envelope && !declaredNames(item).includes(String(envelope.path[0]))
  const described = isWrapped ? envelope.item : schema
  const parts = [item, described].flatMap((it) => (it ? possiblePartsOf(it) : []))
  const isReadOnly = (name: string): boolean => isWithheld(parts, name, 'request')
  const fields = asObject(isWrapped ? valueAt(data, envelope.path) : data)
  return {
    fields: without(fields, ...Object.keys(fields).filter(isReadOnly)),
    writable: declaredNames(described).filter((name) => !isReadOnly(name)),
  }
}

/** What the client left out is gone, or has its default. What is the server's stays as in `base`. */
export function replaced(base: JsonObject, { fields, writable }: Change, item: Schema): JsonObject {
  const required = partsOf(item).flatMap((part) => part.required ?? [])
  const defaults = writable.flatMap((name) => {
    const value = first(partsOf(anyPropertySchema(item, name)), 'default')
    return value === undefined ? [] : [[name, value] as const]
  })
  const kept = without(base, ...writable.filter((name) => !required.includes(name)))
  return { ...kept, ...Object.fromEntries(defaults), ...fields }
}

/** Undefined if the body is a JSON Patch that does not apply. */
export function patched(base: JsonObject, call: Call, { fields }: Change): JsonObject | undefined {
  const mediaType = call.received.headers.get('content-type') ?? ''
  // Only in a merge patch does null remove. Elsewhere it is a value.
  const removal = mediaType.includes('merge-patch') ? null : undefined
  const isJsonPatch = Array.isArray(call.data) && call.data.every((step) => own(step, 'op'))
  const result = isJsonPatch
    ? applyJsonPatch(base, call.data as unknown[])
    : merged(base, fields, removal)
  return isObject(result) ? result : undefined
}
