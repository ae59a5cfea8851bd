import { wordsOf } from '../../../sample-data/scalars.ts'
import type { Call } from '../answers/call.ts'
import { PAGE_NUMBER, PAGE_OFFSET, PAGE_SIZE, type Page } from '../answers/page.ts'
import { isObject, own, type JsonObject } from '../json.ts'
import type { Parameter } from '../operation.ts'
import {
  anyItemSchema,
  anyPropertySchema,
  declaredNames,
  first,
  mayBe,
  partsOf,
} from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import { coerce } from '../wire/coercion.ts'
import { parameterValue } from '../wire/parameters.ts'

/** What a request for a list asks for, by the query parameters that its operation declares. */
export class ListQuery {
  readonly #url: URL
  readonly #filters: Array<{ property: string; wanted: string[] }> = []
  /** Those that are not named like a property. */
  readonly #others: Parameter[] = []

  constructor({ operation, received }: Call, item: Schema) {
    this.#url = received.url
    const properties = declaredNames(item)
    for (const parameter of operation.contract().parameters.filter((it) => it.in === 'query')) {
      const property = properties.find((name) => wordsOf(name) === wordsOf(parameter.name))
      if (property === undefined) this.#others.push(parameter)
      else this.#addFilter(parameter, property, anyPropertySchema(item, property))
    }
  }

  matches(item: JsonObject): boolean {
    return this.#filters.every(({ property, wanted }) =>
      [own(item, property) ?? []].flat().some((value) => wanted.includes(String(value))),
    )
  }

  pageOf(total: number): Page {
    const [limit, skip, page] = [PAGE_SIZE, PAGE_OFFSET, PAGE_NUMBER].map((words) =>
      this.#others.find(({ name }) => words.test(wordsOf(name))),
    )
    // With no way to ask for the rest, a default size would hide new items for good.
    const usualSize = skip || page ? keywordOf(limit, 'default') : undefined
    const size = (this.#count(limit) ?? usualSize) || undefined
    const origin = (keywordOf(page, 'default') ?? keywordOf(page, 'minimum')) === 0 ? 0 : 1
    const pagesBefore = Math.max(0, (this.#count(page) ?? origin) - origin)
    const skipped = this.#count(skip)
    const offset = skipped ?? pagesBefore * (size ?? total)

    const lever = skipped === undefined ? (page ?? skip) : skip
    if (!lever || !size) return { total, offset, size, origin }
    const urlAt = (start: number): string => {
      const url = new URL(this.#url)
      url.searchParams.set(lever.name, String(lever === page ? origin + start / size : start))
      return url.href
    }
    const next = offset + size < total ? urlAt(offset + size) : undefined
    const previous = offset > 0 ? urlAt(Math.max(0, offset - size)) : undefined
    return { total, offset, size, origin, next, previous }
  }

  #addFilter(parameter: Parameter, property: string, schema: Schema): void {
    const member = mayBe(schema, 'array') ? anyItemSchema(schema) : schema
    const validator = new Validator('request', 'intent')
    const wanted = [parameterValue(parameter, [...this.#url.searchParams]) ?? []]
      .flat()
      .filter((value) => value !== '' && !isObject(value))
      .map(String)
      // What no item could have, such as the `all` of `status=all`, is no filter.
      .filter((text) => validator.accepts(member, coerce(member, text)))
    if (wanted.length > 0) this.#filters.push({ property, wanted })
  }

  #count(parameter: Parameter | undefined): number | undefined {
    const text = parameter && this.#url.searchParams.get(parameter.name)
    return text && /^\d+$/.test(text) ? Number(text) : undefined
  }
}

function keywordOf(
  parameter: Parameter | undefined,
  keyword: 'default' | 'minimum',
): number | undefined {
  const value = parameter?.schema && first(partsOf(parameter.schema), keyword)
  return typeof value === 'number' && value >= 0 ? value : undefined
}
