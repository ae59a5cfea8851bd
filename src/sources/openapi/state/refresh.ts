import { isEqual, isObject } from '../json.ts'
import { conform } from '../samples/conform.ts'
import { anyItemSchema, anyPropertySchema } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import type { Collections } from '../world/items.ts'
import { overlaid } from '../world/overlay.ts'
import { variantOf, type Address } from '../world/targets.ts'
import type { World } from '../world/world.ts'

/**
 * Shows what requests have done to the items that a body holds copies of, such as a post's
 * `author`. A deleted one leaves its list. `shownPath` is the collection that the body is a view of.
 */
export function refreshed(
  body: unknown,
  schema: Schema,
  context: { world: World; stored: Collections; address: Address; shownPath: string | undefined },
): unknown {
  const { world, stored, address, shownPath } = context

  /** Undefined for an object that is no item, or one that is as it started. */
  const latestOf = (value: unknown, described: Schema, name: string): unknown => {
    const maker = isObject(value)
      ? world.targets.embeddedAs(variantOf(described, value), name, address)
      : undefined
    const id = maker && maker.path !== shownPath ? maker.idOf(value, described) : undefined
    const item = id === undefined ? undefined : stored.get(maker!.path)?.get(id)
    return item && isEqual(item, world.startOf(maker!).get(id!)) ? undefined : item
  }
  const visit = (value: unknown, described: Schema, name: string): unknown => {
    if (Array.isArray(value)) {
      const item = anyItemSchema(described)
      return value
        .filter((it) => latestOf(it, item, name) !== null)
        .map((it) => visit(it, item, name))
    }
    if (!isObject(value)) return value
    const latest = latestOf(value, described, name)
    const members = Object.entries(isObject(latest) ? overlaid(value, latest) : value)
    return Object.fromEntries(
      members.map(([key, member]) => [
        key,
        typeof member === 'object' ? visit(member, anyPropertySchema(described, key), key) : member,
      ]),
    )
  }
  if (!isObject(body) && !Array.isArray(body)) return body
  const result = visit(body, schema, '')
  return isEqual(result, body) ? body : conform(result, schema, body, 'intent')
}
