import type { Random } from '../../../sample-data/random.ts'
import type { Bodies } from '../answers/bodies.ts'
import { isWrapper } from '../answers/envelopes.ts'
import { unlessBroken } from '../document/document.ts'
import { isObject, own, type JsonObject } from '../json.ts'
import { hasOwnId, isIdOf, isSameNoun, propertyFor } from '../names.ts'
import { conform } from '../samples/conform.ts'
import { anyItemSchema, anyPropertySchema } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import { coerce } from '../wire/coercion.ts'
import type { ItemMaker } from './item-maker.ts'
import { overlaid } from './overlay.ts'
import { withParent } from './parents.ts'
import type { Resource } from './resources.ts'
import { variantOf, type Address, type Targets } from './targets.ts'

/** Where a value is, within an item or a body. */
interface Site {
  readonly address: Address
  /** That of the item which the value is in. */
  readonly resource: Resource | undefined
  readonly random: Random
  /** The property that holds the value or its list. It is empty for a whole body. */
  readonly name: string
  /** Its place in a list. */
  readonly index?: number | undefined
  /** False for what a request may just have made, which is no existing item. */
  readonly mayExist: boolean
}

/** Makes references lead to items that exist, and an item within another the same as by itself. */
export class Links {
  readonly #targets: Targets
  readonly #bodies: Bodies

  constructor(targets: Targets, bodies: Bodies) {
    this.#targets = targets
    this.#bodies = bodies
  }

  /** Its choices depend only on the item's path and id, so they hold wherever it appears. */
  inItem(item: JsonObject, maker: ItemMaker, id: string, schema: Schema): JsonObject {
    const linked = this.#item(item, maker, id, schema)
    return unlessSpoilt(linked, item, schema)
  }

  /** For a body that is not one collection's. `isRead` is whether the request was a `GET`. */
  inBody(
    body: unknown,
    schema: Schema,
    address: Address,
    random: Random,
    isRead: boolean,
  ): unknown {
    const site = { address, resource: undefined, random, name: '', mayExist: isRead }
    return unlessSpoilt(this.#value(body, schema, site), body, schema)
  }

  #value(value: unknown, schema: Schema, site: Site): unknown {
    if (Array.isArray(value)) return this.#list(value, anyItemSchema(schema), site)
    if (isObject(value)) {
      const linked = unlessBroken(() => this.#embedded(value, schema, site))
      return linked ?? this.#members(value, schema, site)
    }
    const isScalar = typeof value === 'string' || typeof value === 'number'
    return (
      (isScalar ? unlessBroken(() => this.#reference(value, schema, site)) : undefined) ?? value
    )
  }

  #list(items: readonly unknown[], schema: Schema, site: Site): unknown[] {
    const linked = items.map((item, index) => this.#value(item, schema, { ...site, index }))
    // A collection may have fewer items than this list, which must not show one of them twice.
    const keyOf = (item: unknown): string => JSON.stringify(item)
    const [before, after] = [items.map(keyOf), linked.map(keyOf)]
    return linked.filter((_, at) => after[at] === before[at] || after.indexOf(after[at]!) === at)
  }

  #members(object: JsonObject, schema: Schema, site: Site): JsonObject {
    const mayExist = site.mayExist || hasOwnId(Object.keys(object))
    const outer = site.index === undefined ? site.random : site.random.branch(site.index)
    const members = Object.entries(object).map(([name, member]) => {
      if (typeof member !== 'object' && !/ids?$/i.test(name)) return [name, member]
      const inner = { ...site, name, mayExist, random: outer.branch(name), index: undefined }
      return [name, this.#value(member, anyPropertySchema(schema, name), inner)]
    })
    return Object.fromEntries(members)
  }

  #reference(value: string | number, schema: Schema, site: Site): unknown {
    const maker = this.#targets.referredToBy(site.name, site.address)
    if (!maker || maker.resource === site.resource) return undefined
    const { noun, item, idPathIn } = maker.resource
    const ancestor = isIdOf(site.name, noun) ? ancestorIn(site, maker) : undefined
    const id = ancestor ?? (site.mayExist ? choose(maker, String(value), site) : undefined)
    if (id === undefined) return undefined
    // Where URLs end in a name, `repo_id` is still the item's `id`.
    const target = maker.first().get(id)
    const property = target && propertyFor(site.name.replace(/s$/, ''), Object.keys(target))
    const isOtherId = property !== undefined && property !== idPathIn(item)![0]
    const linked = coerce(schema, isOtherId ? String(own(target, property)) : id)
    return new Validator('response', 'letter').accepts(schema, linked) ? linked : undefined
  }

  #embedded(object: JsonObject, schema: Schema, site: Site): JsonObject | undefined {
    const maker = this.#targets.embeddedAs(variantOf(schema, object), site.name, site.address)
    const present = maker?.idOf(object, schema)
    // Items of one collection that held each other could make a tree with a cycle in it.
    if (!maker || present === undefined || maker.resource === site.resource) return undefined
    const { noun } = maker.resource
    const isItself = site.name === '' || isSameNoun(site.name, noun) || isWrapper(site.name, noun)
    const ancestor = isItself ? ancestorIn(site, maker) : undefined
    if (ancestor === undefined && !site.mayExist) return undefined
    const id = ancestor ?? choose(maker, present, site) ?? (maker.hasAnyId ? present : undefined)
    if (id === undefined) return undefined
    const item = maker.first().get(id) ?? maker.invent(id, maker.first().size > 0)
    const shown = maker.identified(overlaid(object, item), id, schema)
    const fitting = conform(shown, schema, object, 'letter') as JsonObject
    return this.#item(fitting, maker, id, schema)
  }

  #item(item: JsonObject, maker: ItemMaker, id: string, schema: Schema): JsonObject {
    const site = this.#siteOf(maker, id)
    // A pupil's `parentId` is one of `/parents`, where the API has such a collection.
    const hasParents = this.#targets.referredToBy('parentId', site.address) !== undefined
    return this.#members(hasParents ? item : withParent(item, maker, id, schema), schema, site)
  }

  #siteOf({ resource, parents, path }: ItemMaker, id: string): Site {
    return {
      address: { template: `${resource.template}/{}`, values: [...parents, id] },
      resource,
      random: this.#bodies.random(path, id, 'links'),
      name: '',
      mayExist: true,
    }
  }
}

/** Under `/users/7`, a lone `user` or `userId` is that user. */
function ancestorIn(
  { address, index }: Site,
  { resource, parents }: ItemMaker,
): string | undefined {
  const itemPath = `${resource.template}/{}`
  // In `/templates/{scope}/{key}`, the first value is no template's id.
  const isBelow =
    address.template.startsWith(itemPath) && !address.template.startsWith(`${itemPath}/{}`)
  return isBelow && index === undefined ? address.values[parents.length] : undefined
}

/** An id that exists is kept. The members of a list get the collection's items in turn. */
function choose(maker: ItemMaker, present: string, { random, index }: Site): string | undefined {
  const ids = [...maker.first().keys()]
  if (ids.includes(present)) return present
  return ids.length > 0
    ? ids[(index ?? random.branch('id').integer(0, 999)) % ids.length]
    : undefined
}

/** A rule of the whole, such as `minItems`, may refuse what each part allowed. */
function unlessSpoilt<Value>(linked: Value, original: Value, schema: Schema): Value {
  const validator = new Validator('response', 'letter')
  if (validator.accepts(schema, linked) || !validator.accepts(schema, original)) return linked
  return conform(linked, schema, original, 'letter') as Value
}
