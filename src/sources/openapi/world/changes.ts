import type { Call } from '../answers/call.ts'
import { respelt } from '../answers/echo.ts'
import { itemEnvelope, likeness, placeOfItem } from '../answers/envelopes.ts'
import { asObject, isObject, merged, own, valueAt, without, type JsonObject } from '../json.ts'
import { sameName } from '../names.ts'
import {
  allOf,
  anyPropertySchema,
  declaredNames,
  first,
  isWithheld,
  partsOf,
  possiblePartsOf,
} from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import { contentFor } from '../wire/media-types.ts'
import { applyJsonPatch } from './json-patch.ts'
import type { Resource } from './resources.ts'

/** What a request's body says about an item. */
export interface Change {
  readonly fields: JsonObject
  /** The properties that are the client's to set. The rest are the server's. */
  readonly writable: readonly string[]
}

/** Its names are spelt as those of `item` are. */
export function changeOf(
  { operation, received, data }: Call,
  { noun, item }: Pick<Resource, 'noun' | 'item'>,
): Change {
  const mediaType = received.headers.get('content-type') ?? ''
  const schema = contentFor(operation.contract().body?.contents ?? [], mediaType)?.schema
  const names = declaredNames(item)
  const guessed = schema && itemEnvelope(schema, noun)
  // A property such as `data` may be the item's own.
  const isWrapped = guessed && !sameName(String(guessed.path[0]), names)
  const wrapped = isWrapped && guessed.path.length > 0 ? guessed : undefined
  const isLikeItem = wrapped && likeness(wrapped.item, item) > 0
  const envelope = isLikeItem ? wrapped : ((schema && placeOfItem(schema, item)) ?? wrapped)
  const described = envelope?.item ?? schema
  // What cannot be changed later is often read-only in the item, and still set by its creation.
  const isReadOnly = (name: string): boolean => {
    const judge = described && declaredNames(described).includes(name) ? described : item
    return isWithheld(possiblePartsOf(judge), name, 'request')
  }
  const sent = asObject(valueAt(data, envelope?.path ?? []))
  const allowed = without(sent, ...Object.keys(sent).filter(isReadOnly))
  return {
    fields: asObject(respelt(allowed, item)),
    writable: declaredNames(described)
      .filter((name) => !isReadOnly(name))
      .map((name) => sameName(name, names) ?? name),
  }
}

/** Where an item is one of several kinds, such as a cat or a dog, the kind that the client meant. */
export function kindFor({ fields }: Change, item: Schema): Schema {
  const kinds = partsOf(item).flatMap((part) => part.oneOf ?? part.anyOf ?? [])
  if (kinds.length < 2) return item
  const validator = new Validator('response', 'intent')
  const { discriminator } = partsOf(item).find((part) => part.discriminator) ?? {}
  const named = discriminator?.variants().get(String(own(fields, discriminator.property)))
  const distanceOf = (kind: Schema): number => {
    const { violations } = validator.evaluate(kind, fields)
    const conflicts = violations.filter(({ problem }) => !problem.startsWith('is required'))
    const unknown = Object.keys(fields).filter((name) => !declaredNames(kind).includes(name))
    return 2 * conflicts.length + unknown.length
  }
  const distances = kinds.map(distanceOf)
  const isOpen = distances.every((distance) => distance === distances[0])
  const meant = named ?? (isOpen ? undefined : kinds[distances.indexOf(Math.min(...distances))])
  return meant ? allOf([item, meant]) : item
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
