import type { Bodies } from '../answers/bodies.ts'
import type { Call } from '../answers/call.ts'
import { echo, pick } from '../answers/echo.ts'
import type { PathValues } from '../contract/request-check.ts'
import { asArray, asObject, isObject, own, valueAt, without, type JsonObject } from '../json.ts'
import { itemParameterOf } from '../routing/path-template.ts'
import { conform } from '../samples/conform.ts'
import { allOf, anyPropertySchema, declaredNames, mayBe, possiblePartsOf } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import { coerce } from '../wire/coercion.ts'
import { collectionPathOf, type Resource } from './resources.ts'
import type { Items } from './storage.ts'

/** How many items a collection starts with, where no list says. */
const USUAL_SIZE = 3
const ID_TRIES = 20

/** The items at one path, and how to make more of them. */
export class Collection {
  readonly path: string
  readonly resource: Resource
  readonly items: Items
  readonly #bodies: Bodies
  readonly #params: PathValues

  constructor(call: Call, resource: Resource, items: Items, bodies: Bodies) {
    const { operation, params } = call
    this.path = collectionPathOf(operation, params)
    this.resource = resource
    this.items = items
    this.#bodies = bodies
    this.#params = without(params, itemParameterOf(operation) ?? '') as PathValues
  }

  /** Adds what it starts with: the items that were given, or else those of its list's sample. */
  fill(given: readonly JsonObject[] | undefined): void {
    const { list, isOpen } = this.resource
    const sample = list && this.#bodies.sample(list.selection, this.#bodies.random(this.path)).value
    const listed = list && asArray(valueAt(sample, list.path)).filter(isObject)
    // An item with no id must not take that of a later one.
    const reserved = given?.flatMap((item) => this.idOf(item) ?? [])
    for (const item of given ??
      listed ??
      Array.from({ length: isOpen ? 0 : USUAL_SIZE }, () => ({}))) {
      const written = this.idOf(item)
      const isUsable =
        written !== undefined && !this.items.has(written) && (given || this.#fitsUrl(written))
      const id = isUsable ? written : this.newId(reserved)
      this.put(id, {
        ...this.invent(id),
        ...(given || !list ? item : this.#adopt(item, id, list.item)),
      })
    }
  }

  idOf(item: JsonObject): string | undefined {
    const id = own(item, this.resource.idName ?? 'id')
    return typeof id === 'string' || typeof id === 'number' ? String(id) : undefined
  }

  /** Never one that an item has had. */
  newId(reserved: readonly string[] = []): string {
    const taken = [...this.items.keys(), ...reserved]
    const { idName, idParameter, item } = this.resource
    const schemas = [anyPropertySchema(item, idName ?? 'id'), ...(idParameter ? [idParameter] : [])]
    const texts = schemas.filter((schema) => mayBe(schema, 'string'))
    const isNumeric = schemas.some(
      (it) => !texts.includes(it) && (mayBe(it, 'integer') || mayBe(it, 'number')),
    )
    const highest = taken
      .map(Number)
      .filter(Number.isSafeInteger)
      .reduce((a, b) => Math.max(a, b), 0)
    const next = String(highest + 1)
    if (isNumeric && this.#fitsUrl(next)) return next

    const schema = isNumeric
      ? schemas.at(-1)!
      : allOf([{ pointer: item.pointer, types: ['string'] }, ...texts])
    for (let attempt = 0; attempt < ID_TRIES; attempt++) {
      const random = this.#bodies.random(this.path, this.items.size, attempt)
      const id = String(
        this.#bodies.generate(schema, { random, name: idName ?? 'id', isRepeat: true }),
      )
      if (!taken.includes(id)) return id
    }
    return next
  }

  /** A whole item, the same each time for the same id. */
  invent(id: string, schema: Schema = this.resource.item): JsonObject {
    const random = this.#bodies.random(this.path, id)
    const isRepeat = this.items.size > 0 && this.items.keys().next().value !== id
    const sample = this.#bodies.generate(schema, { random, name: this.resource.noun, isRepeat })
    return this.#adopt(asObject(sample), id, schema)
  }

  put(id: string, fields: JsonObject): void {
    this.items.set(id, { ...fields, ...this.#identity(id) })
  }

  /** An item as one response describes it: with no more than that declares, and all it requires. */
  present(id: string, schema: Schema): unknown {
    const stored = this.items.get(id)!
    const names = declaredNames(schema)
    const takesAny = ({ additionalProperties: extra, patternProperties }: Schema): unknown =>
      patternProperties ?? (extra && !extra.isNever)
    const isOpenEnded = names.length === 0 || possiblePartsOf(schema).some(takesAny)
    const shown = isOpenEnded ? stored : pick(stored, names)
    if (new Validator('response', 'intent').accepts(schema, shown)) return shown
    return conform(shown, schema, this.invent(id, schema), 'intent')
  }

  /** Gives an item its id, and those of its parents. */
  #adopt(item: JsonObject, id: string, schema: Schema): JsonObject {
    const request = { params: this.#params, itemParameter: undefined, data: this.#identity(id) }
    return asObject(echo(item, schema, request))
  }

  #identity(id: string): JsonObject {
    const { idName, item } = this.resource
    return idName === undefined ? {} : { [idName]: coerce(anyPropertySchema(item, idName), id) }
  }

  #fitsUrl(id: string): boolean {
    const schema = this.resource.idParameter
    return (
      id !== '' &&
      (!schema || new Validator('request', 'intent').accepts(schema, coerce(schema, id)))
    )
  }
}
