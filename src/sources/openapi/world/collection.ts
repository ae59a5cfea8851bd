import { respelt } from '../answers/echo.ts'
import { asObject, type JsonObject } from '../json.ts'
import { memoize } from '../lazy.ts'
import { conform } from '../samples/conform.ts'
import { anyPropertySchema, declaredNames, possiblePartsOf } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator, type Reading } from '../schema/validator.ts'
import { idAt } from './identity.ts'
import type { ItemMaker } from './item-maker.ts'
import type { Items } from './items.ts'
import type { Links } from './links.ts'
import type { Resource } from './resources.ts'

/** The items at one path, and how each looks in a response. */
export class Collection {
  readonly maker: ItemMaker
  readonly resource: Resource
  readonly items: Items
  readonly #links: Links
  /** What a client stored is shown as it was meant. What we made up must pass any validator. */
  readonly #reading: Reading

  constructor(maker: ItemMaker, links: Links, items: Items, reading: Reading) {
    this.maker = maker
    this.resource = maker.resource
    this.items = items
    this.#links = links
    this.#reading = reading
  }

  /** The id of the item that a URL ends in, which may be by another of its properties. */
  idFor(text: string): string {
    if (this.items.has(text)) return text
    const isMeant = (item: unknown): boolean =>
      this.resource.otherKeys.some((key) => idAt(item, [key]) === text)
    return [...this.items].find(([, item]) => isMeant(item))?.[0] ?? text
  }

  /** Never one that an item has had. */
  newId(): string {
    return this.maker.newId([...this.items.keys()])
  }

  invent(id: string, schema: Schema = this.resource.item): JsonObject {
    const isRepeat = this.items.size > 0 && this.items.keys().next().value !== id
    return this.#links.inItem(this.maker.invent(id, isRepeat, schema), this.maker, id, schema)
  }

  /** What does not fit an item is replaced once, here, so that every response shows the same. */
  put(id: string, fields: JsonObject): void {
    const { item } = this.resource
    const fits = new Validator('response', 'intent').accepts(item, fields)
    const fitting = fits ? fields : asObject(conform(fields, item, this.invent(id), 'intent'))
    this.items.set(id, this.maker.identified(fitting, id))
  }

  /**
   * An item as one response describes it: with no more than that declares, and all it requires.
   * `extras` are the names in that response's example, which often has more than its schema.
   */
  present(id: string, schema: Schema, extras: readonly string[] = []): JsonObject {
    const stored = asObject(respelt(this.items.get(id), schema))
    const names = declaredNames(schema)
    const validator = new Validator('response', this.#reading)
    // A null that this response cannot show is left out, since any other value would be untrue.
    const isShown = ([name, value]: [string, unknown]): boolean =>
      (isOpenEnded(schema) || names.includes(name) || extras.includes(name)) &&
      (value !== null || validator.accepts(anyPropertySchema(schema, name), null))
    const picked = Object.fromEntries(Object.entries(stored).filter(isShown))
    const shown = this.maker.identified(picked, id, schema)
    if (validator.accepts(schema, shown)) return shown
    return asObject(conform(shown, schema, this.invent(id, schema), this.#reading))
  }
}

const isOpenEnded = /* @__PURE__ */ memoize((schema: Schema): boolean => {
  const takesAny = ({ additionalProperties: extra, patternProperties }: Schema): unknown =>
    patternProperties ?? (extra && !extra.isNever)
  return declaredNames(schema).length === 0 || possiblePartsOf(schema).some(takesAny)
})
