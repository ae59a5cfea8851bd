import { wordsOf } from '../../../sample-data/scalars.ts'
import { amend, type Amendments } from '../answers/amend.ts'
import { isObject } from '../json.ts'
import type { Schema } from '../schema/schema.ts'

/** Which part of a list a response holds. */
export interface Page {
  /** How many items there are on all pages. */
  readonly total: number
  readonly offset: number
  /** Undefined if no limit is set. */
  readonly size: number | undefined
  /** The number of the first page. */
  readonly origin: number
  /** The ids of its items, where they are known. */
  readonly ids?: readonly string[]
  /** The name of the query parameter that takes a cursor. */
  readonly cursorName?: string | undefined
  /** Its neighbours, where it has them and they can be asked for. */
  readonly next?: Neighbour | undefined
  readonly previous?: Neighbour | undefined
}

/** The ways to ask for another page. */
export interface Neighbour {
  readonly url: string
  readonly offset: number
  readonly number: number
  readonly cursor: string | undefined
}

export const PAGE_SIZE: RegExp = /^(limit|per ?page|page ?(size|limit)|size|max results|top|take)$/
export const PAGE_OFFSET: RegExp = /^(offset|page offset|skip|start (at|index))$/
export const PAGE_NUMBER: RegExp = /^(page( number| index| no| num)?|current page)$/
export const PAGE_CURSOR: RegExp =
  /^((page |starting |start )?after( id| cursor)?|((next|page|start|next page) )?(cursor|marker)|(next|page|next page|continuation|pagination|paging|skip) ?token|continue|continuation)$/
export const PAGE_CURSOR_BACK: RegExp = /^(page |ending )?before( id| cursor)?$/

const NOTHING = [null, undefined, '']
const LEVELS = { levels: 3 }

/** Makes the fields that lead to other pages lead to this page's neighbours, or nowhere. */
export function withNeighbours(envelope: unknown, schema: Schema, page: Page): unknown {
  const { next, previous, cursorName } = page
  const cursorOf = (it: Neighbour | undefined): unknown[] =>
    it?.cursor === undefined ? NOTHING : asId(it.cursor)
  const amendments: Amendments = [
    [/^(has (more|next)( \w+)?|more( results| items)?|(is )?truncated)$/, [next !== undefined]],
    [/^has prev(ious)?( page)?$/, [previous !== undefined]],
    [/^(is last( page)?|last)$/, (present) => (typeof present === 'boolean' ? [!next] : [])],
    [/^prev(ious)? .*(cursor|token|marker)$|^before$/, cursorOf(previous)],
    [/^(next|end) .*(cursor|token|marker)$/, cursorOf(next)],
    [PAGE_CURSOR, (present) => (isObject(present) ? [] : cursorOf(next))],
    [/^next offset$/, next ? [next.offset, String(next.offset)] : NOTHING],
    [/^next$/, cursorName && wordsOf(cursorName) === 'next' ? cursorOf(next) : linkTo(next)],
    [/^(odata )?next( |$)/, linkTo(next)],
    [/^prev(ious)?( |$)/, linkTo(previous)],
  ]
  return amend(envelope, schema, amendments, LEVELS)
}

/** Makes an envelope's own fields describe the page, as far as its schema lets them. */
export function describePage(
  envelope: unknown,
  schema: Schema,
  page: Page,
  isExample: boolean,
): unknown {
  const { total, offset, size, origin, ids } = page
  const pages = size ? Math.max(1, Math.ceil(total / size)) : 1
  const idAt = (at: number): unknown[] => (!ids ? [] : ids.length > 0 ? asId(ids.at(at)!) : NOTHING)
  // An example's own page size is right as long as all the items fit in it.
  const sizes = (present: unknown): unknown[] =>
    size === undefined && isExample && Number(present) >= total ? [] : [size ?? Math.max(total, 1)]
  const amendments: Amendments = [
    [/^(total|count|(total|num) (count|items|results|elements|records|entries|size))$/, [total]],
    [/^((total|num) pages|page count|pages)$/, (it) => (isObject(it) ? [] : [pages])],
    [/^last page$/, [origin + pages - 1]],
    [PAGE_NUMBER, [origin + (size ? Math.floor(offset / size) : 0)]],
    [PAGE_OFFSET, [offset]],
    [PAGE_SIZE, sizes],
    [/^first id$/, idAt(0)],
    [/^last id$/, idAt(-1)],
  ]
  return withNeighbours(amend(envelope, schema, amendments, LEVELS), schema, page)
}

function asId(text: string): unknown[] {
  return /^\d+$/.test(text) ? [text, Number(text)] : [text]
}

/** A link may be a URL, a page number, or an object that has some of the ways to ask. */
function linkTo(neighbour: Neighbour | undefined): (present: unknown) => unknown[] {
  return (present) => {
    if (!neighbour) return [...NOTHING, false, ...(typeof present === 'number' ? [0] : [])]
    const { url, number, offset, cursor } = neighbour
    if (!isObject(present)) return [url, number, { href: url }, true]
    const filled = Object.entries(present).map(([name, value]) => {
      const words = wordsOf(name)
      const like = (it: number): unknown => (typeof value === 'string' ? String(it) : it)
      if (/(href|ur[il]|link|path)$/.test(words)) return [name, url]
      if (PAGE_CURSOR.test(words)) return [name, cursor ?? value]
      if (PAGE_OFFSET.test(words)) return [name, like(offset)]
      return [name, PAGE_NUMBER.test(words) ? like(number) : value]
    })
    return [Object.fromEntries(filled)]
  }
}
