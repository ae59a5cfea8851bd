import type { Bodies } from '../answers/bodies.ts'
import type { PathValues } from '../contract/request-check.ts'
import type { JsonObject } from '../json.ts'
import { memoize } from '../lazy.ts'
import type { Operation } from '../operation.ts'
import { Collection } from './collection.ts'
import { ItemMaker, type Setting } from './item-maker.ts'
import type { Collections, Items } from './items.ts'
import { Links } from './links.ts'
import * as paths from './resources.ts'
import { Targets } from './targets.ts'

/** Past this the oldest go, so that a server which runs for days does not fill up. */
const MAX_MAKERS = 200

/** The collections of a document, and what each holds before any request has changed it. */
export class World {
  readonly resources: paths.Resources
  readonly bodies: Bodies
  readonly targets: Targets
  readonly links: Links
  readonly #setting: Setting
  readonly #makers = new Map<string, ItemMaker>()

  constructor(operations: readonly Operation[], setting: Setting) {
    this.resources = paths.resourcesOf(operations)
    this.bodies = setting.bodies
    this.targets = new Targets(this.resources, (resource, parents) =>
      this.#maker(resource, parents),
    )
    this.links = new Links(this.targets, setting.bodies)
    this.#setting = setting
  }

  /** For the collection that an operation is on, or on an item of. */
  makerFor(operation: Operation, params: PathValues): ItemMaker | undefined {
    const resource =
      paths.isPlain(operation) && this.resources.get(paths.collectionPathOf(operation))?.()
    const parents = paths.parentNamesOf(operation).map((name) => params[name])
    const isKnown = parents.every((value) => value !== undefined)
    return resource && isKnown ? this.#maker(resource, parents) : undefined
  }

  /** The collection as `stored` has it, where it is put if it is new. Without that, a copy. */
  open(maker: ItemMaker, stored?: Collections): Collection {
    const items: Items = stored?.get(maker.path) ?? new Map(this.startOf(maker))
    stored?.set(maker.path, items)
    return new Collection(maker, this.links, items, stored ? 'intent' : 'letter')
  }

  /** For `/projects/7/tasks`, that is `/tasks` if only there has a task a URL of its own. */
  homeOf({ resource, parents }: ItemMaker): ItemMaker | undefined {
    const { hasItemPath, item, noun, template } = resource
    if (hasItemPath) return undefined
    return this.targets.embeddedAs(item, noun, { template, values: parents })
  }

  /** What a collection starts with. What the user wrote stays as it is. */
  readonly startOf: (maker: ItemMaker) => ReadonlyMap<string, JsonObject> = memoize((maker) => {
    const { resource, given, parents, path } = maker
    const first = [...maker.first()]
    if (!given && this.homeOf(maker)) {
      const list = { pointer: resource.item.pointer, items: resource.item }
      const address = { template: resource.template, values: parents }
      const sample = { [resource.noun]: first.map(([, item]) => item) }
      const schema = { pointer: list.pointer, properties: new Map([[resource.noun, list]]) }
      const linked = this.links.inBody(sample, schema, address, this.bodies.random(path), true)
      const items = (linked as typeof sample)[resource.noun]!
      return new Map(items.map((item, at) => [maker.idOf(item) ?? first[at]![0], item]))
    }
    const linked = first.map(([id, item], at): [string, JsonObject] => [
      id,
      maker.identified(
        { ...this.links.inItem(item, maker, id, resource.item), ...given?.[at] },
        id,
      ),
    ])
    return new Map(linked)
  })

  #maker(resource: paths.Resource, parents: readonly string[]): ItemMaker {
    const key = JSON.stringify([resource.template, parents])
    const maker = this.#makers.get(key) ?? new ItemMaker(resource, parents, this.#setting)
    this.#makers.set(key, maker)
    if (this.#makers.size > MAX_MAKERS) this.#makers.delete(this.#makers.keys().next().value!)
    return maker
  }
}
