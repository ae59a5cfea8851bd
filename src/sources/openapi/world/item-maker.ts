import type { Random } from '../../../sample-data/random.ts'
import type { Bodies, BodySample } from '../answers/bodies.ts'
import { echo } from '../answers/echo.ts'
import { withOneCurrency, withOutcome } from '../answers/outcome.ts'
import type { Selection } from '../answers/selection.ts'
import { writtenBodies } from '../answers/written-bodies.ts'
import {
  asArray,
  asObject,
  isObject,
  valueAt,
  withValueAt,
  type JsonObject,
  type Path,
} from '../json.ts'
import { lazy } from '../lazy.ts'
import { conform } from '../samples/conform.ts'
import { allOf, anySchemaAt, mayBe, partsOf, possiblePartsOf } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import { coerce } from '../wire/coercion.ts'
import { idAt } from './identity.ts'
import type { Resource } from './resources.ts'

/** How many items a stored collection starts with, where no list says. */
const USUAL_SIZE = 3
const ID_TRIES = 20

export interface Setting {
  readonly bodies: Bodies
  /** The user's items by the path of their collection. Undefined if nothing is stored. */
  readonly data: ReadonlyMap<string, readonly JsonObject[]> | undefined
}

/**
 * Makes the items of one collection from its path and their ids, so that no request has a part in
 * them. Their references to other collections are not set yet.
 */
export class ItemMaker {
  readonly resource: Resource
  /** The values of the parameters in its path. */
  readonly parents: readonly string[]
  readonly path: string
  /** The items that the user wrote for it, if any. */
  readonly given: readonly JsonObject[] | undefined
  readonly #bodies: Bodies
  readonly #isStored: boolean

  constructor(resource: Resource, parents: readonly string[], { bodies, data }: Setting) {
    const values = parents.map(encodeURIComponent)
    this.resource = resource
    this.parents = parents
    this.path = resource.template.replace(/\{\}/g, () => values.shift()!)
    this.given = data?.get(this.path)
    this.#bodies = bodies
    this.#isStored = data !== undefined
  }

  /** Whether an item exists as soon as it is asked for. */
  get hasAnyId(): boolean {
    return this.resource.isOpen || !this.#isStored
  }

  /** The body of a response for the list, or for the item with an id. */
  sample(selection: Selection, ...id: string[]): BodySample {
    return this.#bodies.sample(selection, this.#random(selection, id))
  }

  /** What the collection starts with: the items that were given, or else those of its list. */
  readonly first: () => ReadonlyMap<string, JsonObject> = lazy(() => {
    const { resource, given } = this
    const list = given ? undefined : resource.list
    const sample = list && this.sample(list.selection)
    const listed = list && asArray(valueAt(sample!.value, list.path)).filter(isObject)
    const sources =
      given ?? listed ?? Array.from({ length: this.hasAnyId ? 0 : USUAL_SIZE }, asObject)
    const writtenIds = sources.map((item) => this.idOf(item, list?.item))
    const items = new Map<string, JsonObject>()
    for (const [index, source] of sources.entries()) {
      const written = writtenIds[index]
      const isUsable =
        written !== undefined && !items.has(written) && (given || this.fitsUrl(written))
      // An item with no id must not take that of a later one.
      const id = isUsable ? written : this.newId([...items.keys()], writtenIds)
      const base = this.invent(id, index > 0)
      const item = list
        ? this.#completed(this.adopt(source, id, list.item), base, sample!.isExample)
        : { ...base, ...source }
      items.set(id, this.identified(item, id))
    }
    return items
  })

  /** A whole item, the same each time for the same id. `isRepeat` is for all but a list's first. */
  invent(id: string, isRepeat: boolean, schema: Schema = this.resource.item): JsonObject {
    const { detail, list, noun } = this.resource
    if (detail && schema === detail.item && (!this.#isStored || this.#hasExample())) {
      const item = valueAt(this.sample(detail.selection, id).value, detail.path)
      if (isObject(item)) return this.adopt(item, id, schema)
    }
    const random = this.#bodies.random(this.path, id)
    const item = this.#bodies.generate(schema, { random, name: noun, isRepeat })
    const selection = (detail ?? list)?.selection
    return this.adopt(asObject(selection ? withOutcome(item, schema, selection) : item), id, schema)
  }

  /** Gives an item its id, and those of its parents, as far as the schema takes them. */
  adopt(item: JsonObject, id: string, schema: Schema): JsonObject {
    const params = Object.fromEntries(
      this.resource.parentNames.flatMap((names, at) => names.map((it) => [it, this.parents[at]!])),
    )
    const formerId = this.idOf(item, schema)
    const moved = formerId === undefined || formerId === id ? item : withUrlsOf(item, formerId, id)
    const adopted = this.identified(echo(moved, schema, { params }), id, schema)
    return asObject(conform(adopted, schema, item, 'letter'))
  }

  identified(item: JsonObject, id: string, schema: Schema = this.resource.item): JsonObject {
    const path = this.#idPathOf(item, schema)
    if (!path || idAt(item, path) === id) return item
    // With no schema to say otherwise, a number stays a number.
    const isNumber = !this.resource.idPathIn(schema) && typeof valueAt(item, path) === 'number'
    const described: Schema = isNumber
      ? { pointer: schema.pointer, types: ['number'] }
      : anySchemaAt(schema, path)
    return asObject(withValueAt(item, path, coerce(described, id)))
  }

  idOf(item: unknown, schema: Schema = this.resource.item): string | undefined {
    const path = this.#idPathOf(item, schema)
    return path && idAt(item, path)
  }

  /** One that is neither among those that items have had, nor among the `reserved`. */
  newId(used: readonly string[], reserved: ReadonlyArray<string | undefined> = []): string {
    const taken = [...used, ...(this.given ? reserved : [])]
    const { idParameter, item, list, created, idPathIn } = this.resource
    const described =
      [item, list?.item, created?.item].find((it) => it && idPathIn(it)) ?? list?.item ?? item
    const path = idPathIn(described) ?? ['id']
    const schemas = [anySchemaAt(described, path), ...(idParameter ? [idParameter] : [])]
    const texts = schemas.filter((schema) => mayBe(schema, 'string'))
    const isNumeric = schemas.some(
      (it) => !texts.includes(it) && (mayBe(it, 'integer') || mayBe(it, 'number')),
    )
    const highest = taken
      .map(Number)
      .filter(Number.isSafeInteger)
      .reduce((a, b) => Math.max(a, b), 0)
    const next = String(highest + 1)
    if (isNumeric && this.fitsUrl(next)) return next

    const schema = isNumeric
      ? schemas.at(-1)!
      : allOf([{ pointer: item.pointer, types: ['string'] }, ...texts])
    const name = String(path.at(-1))
    for (let attempt = 0; attempt < ID_TRIES; attempt++) {
      const random = this.#bodies.random(this.path, used.length, attempt)
      const options = { random, name, isRepeat: true, ignoresExamples: attempt >= ID_TRIES / 2 }
      const id = String(this.#bodies.generate(schema, options))
      if (!taken.includes(id)) return id
    }
    return next
  }

  fitsUrl(id: string): boolean {
    const schema = this.resource.idParameter
    return !schema || new Validator('request', 'intent').accepts(schema, coerce(schema, id))
  }

  /** A value may have an id that its schema does not declare, from an example or from `required`. */
  #idPathOf(item: unknown, schema: Schema): Path | undefined {
    const { idPathIn, item: usual } = this.resource
    return idPathIn(schema) ?? [idPathIn(usual), ['id']].find((path) => path && idAt(item, path))
  }

  /** The two kinds of mock draw by different keys, and users have snapshots of both. */
  #random(selection: Selection, id: readonly string[]): Random {
    if (this.#isStored) return this.#bodies.random(this.path, ...id)
    return this.#bodies.randomFor(selection, [...this.parents, ...id].join('\n'))
  }

  readonly #hasExample = lazy((): boolean => {
    const content = this.resource.detail?.selection.representation?.content
    return content !== undefined && !writtenBodies(content).next().done
  })

  /** A listed item, with what only the item's own response has. */
  #completed(listed: JsonObject, base: JsonObject, isExample: boolean): JsonObject {
    const { item } = this.resource
    // The two may be different alternatives, whose properties must not be mixed.
    const hasVariants = possiblePartsOf(item).length > partsOf(item).length
    if (hasVariants && new Validator('response', 'letter').accepts(item, listed)) return listed
    const whole = { ...(this.#isStored ? {} : listed), ...base, ...listed }
    return isExample ? whole : asObject(withOneCurrency(whole, item))
  }
}

/** An example that takes another id has it in its own URLs too. */
function withUrlsOf(item: JsonObject, formerId: string, id: string): JsonObject {
  const moved = (value: unknown): unknown => {
    if (typeof value !== 'string' || !/^(https?:\/)?\//.test(value)) return value
    const segments = value.split('/')
    const at = segments.map((it) => it.replace(/\.json$/, '')).lastIndexOf(formerId)
    if (at !== -1) segments[at] = encodeURIComponent(id) + segments[at]!.slice(formerId.length)
    return segments.join('/')
  }
  return Object.fromEntries(Object.entries(item).map(([name, value]) => [name, moved(value)]))
}
