import { wordsOf } from '../../../sample-data/scalars.ts'
import type { Parameter } from '../operation.ts'
import { first, partsOf } from '../schema/parts.ts'
import { Validator } from '../schema/validator.ts'
import { coerce } from '../wire/coercion.ts'
import * as page from './page.ts'

/** Which part of a list a request asks for, by the query parameters that its operation declares. */
export class Paging {
  readonly #url: URL
  readonly #limit: Parameter | undefined
  readonly #skip: Parameter | undefined
  readonly #number: Parameter | undefined
  readonly #after: Parameter | undefined
  readonly #before: Parameter | undefined

  constructor(parameters: readonly Parameter[], url: URL) {
    const named = (words: RegExp): Parameter | undefined =>
      parameters.find((it) => it.in === 'query' && words.test(wordsOf(it.name)))
    this.#url = url
    this.#limit = named(page.PAGE_SIZE)
    this.#skip = named(page.PAGE_OFFSET)
    this.#number = named(page.PAGE_NUMBER)
    this.#after = named(page.PAGE_CURSOR) ?? named(/^next$/)
    this.#before = named(page.PAGE_CURSOR_BACK)
  }

  /** Whether there is a way to ask for more than the first page. */
  get isPossible(): boolean {
    return Boolean(this.#skip ?? this.#number ?? this.#after)
  }

  /** The page that is asked for, of a list that is all on its first page. `ids` are its items'. */
  onlyPageOf(total: number, ids: readonly string[]): page.Page {
    const isLater =
      Boolean(this.#count(this.#skip)) ||
      this.#pagesBefore > 0 ||
      ids.includes(this.#text(this.#after) ?? '')
    return { total, offset: isLater ? total : 0, size: undefined, origin: this.#origin }
  }

  /**
   * A cursor is the id of the item that a page follows, so it holds when items come and go. `all`
   * therefore has the ids that were deleted or filtered out too. Any other cursor counts as none.
   */
  pageOf(shown: readonly string[], all: readonly string[]): page.Page & { ids: string[] } {
    const total = shown.length
    // With no way to ask for the rest, a default size would hide new items for good.
    const usualSize = this.isPossible ? keywordOf(this.#limit, 'default') : undefined
    const size = (this.#count(this.#limit) ?? usualSize) || undefined
    const shownUpTo = (cursor: Parameter | undefined, extra: number): number | undefined => {
      const at = all.indexOf(this.#text(cursor) ?? '')
      const earlier = new Set(all.slice(0, at + extra))
      return at === -1 ? undefined : shown.filter((id) => earlier.has(id)).length
    }
    const [after, before] = [shownUpTo(this.#after, 1), shownUpTo(this.#before, 0)]
    const counted = this.#count(this.#skip) ?? this.#pagesBefore * (size ?? total)
    const offset = after ?? (before === undefined ? counted : Math.max(0, before - (size ?? total)))
    const end = Math.min(before ?? total, offset + (size ?? total))

    const neighbourAt = (start: number): page.Neighbour | undefined =>
      this.#neighbour(start, size ?? total, shown[start - 1], (after ?? before) !== undefined)
    return {
      total,
      offset,
      size,
      origin: this.#origin,
      ids: shown.slice(offset, end),
      cursorName: this.#after?.name,
      next: end < total ? neighbourAt(end) : undefined,
      previous: offset > 0 && size ? this.#previous(neighbourAt, offset, size, shown) : undefined,
    }
  }

  /** Where there is a parameter such as `before`, the cursor that leads back is for that one. */
  #previous(
    neighbourAt: (start: number) => page.Neighbour | undefined,
    offset: number,
    size: number,
    shown: readonly string[],
  ): page.Neighbour | undefined {
    const neighbour = neighbourAt(Math.max(0, offset - size))
    return neighbour && this.#before ? { ...neighbour, cursor: shown[offset] } : neighbour
  }

  #neighbour(
    offset: number,
    size: number,
    lastId: string | undefined,
    cameByCursor: boolean,
  ): page.Neighbour | undefined {
    const cursor = lastId !== undefined && this.#takesCursor(lastId) ? lastId : undefined
    const number = this.#origin + Math.floor(offset / size)
    const counter = this.#text(this.#skip) === undefined ? (this.#number ?? this.#skip) : this.#skip
    const url = new URL(this.#url)
    for (const { name } of [this.#after ?? [], this.#before ?? []].flat()) {
      url.searchParams.delete(name)
    }
    if (counter && !cameByCursor) {
      url.searchParams.set(counter.name, String(counter === this.#number ? number : offset))
    } else if (cursor !== undefined) url.searchParams.set(this.#after!.name, cursor)
    else if (offset > 0 || !this.#after) return undefined
    return { url: url.href, offset, number, cursor }
  }

  #takesCursor(id: string): boolean {
    const schema = this.#after?.schema
    if (!schema) return this.#after !== undefined
    return new Validator('request', 'intent').accepts(schema, coerce(schema, id))
  }

  get #origin(): number {
    return (keywordOf(this.#number, 'default') ?? keywordOf(this.#number, 'minimum')) === 0 ? 0 : 1
  }

  get #pagesBefore(): number {
    return Math.max(0, (this.#count(this.#number) ?? this.#origin) - this.#origin)
  }

  #text(parameter: Parameter | undefined): string | undefined {
    return (parameter && this.#url.searchParams.get(parameter.name)) || undefined
  }

  #count(parameter: Parameter | undefined): number | undefined {
    const text = this.#text(parameter)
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
