import { asArray, isObject, valueAt } from '../json.ts'
import { itemParameterOf, templateOf } from '../routing/path-template.ts'
import type { Schema } from '../schema/schema.ts'
import { amend, type Amendments } from './amend.ts'
import { listEnvelope } from './envelopes.ts'
import type { Selection } from './selection.ts'

/** Which part of a list a response holds. */
export interface Page {
  /** How many items there are on all pages. */
  readonly total: number
  readonly offset: number
  /** Undefined if no limit is set. */
  readonly size: number | undefined
  /** The number of the first page. */
  readonly origin: number
  /** The URLs of its neighbours, where it has them and they can be asked for. */
  readonly next?: string | undefined
  readonly previous?: string | undefined
}

export const PAGE_SIZE: RegExp = /^(limit|per ?page|page ?(size|limit)|size|max results|top|take)$/
export const PAGE_OFFSET: RegExp = /^(offset|page offset|skip)$/
export const PAGE_NUMBER: RegExp = /^(page( number)?|current page)$/

const NOTHING = [null, undefined, '']

/** Makes an envelope's own fields describe the page, as far as its schema lets them. */
export function describePage(envelope: unknown, schema: Schema, page: Page): unknown {
  const { total, offset, size, origin, next, previous } = page
  const number = origin + (size ? Math.floor(offset / size) : 0)
  const pages = size ? Math.max(1, Math.ceil(total / size)) : 1
  const amendments: Amendments = [
    [/^(total|count|(total|num) (count|items|results|elements|records|entries|size))$/, [total]],
    [/^((total|num) pages|page count|pages)$/, [pages]],
    [/^last page$/, [origin + pages - 1]],
    [PAGE_NUMBER, [number]],
    [PAGE_OFFSET, [offset]],
    [PAGE_SIZE, [size ?? Math.max(total, 1)]],
    [/^(has (more|next)( page)?|more|is truncated)$/, [next !== undefined]],
    [/^has prev(ious)?( page)?$/, [previous !== undefined]],
    // A cursor that is sent back is not followed, so a client would page for ever.
    [/^(next|prev(ious)?) .*(cursor|token|marker)$/, NOTHING],
    [/^next offset$/, next ? [offset + size!] : NOTHING],
    [/^next( |$)/, next ? [next, number + 1, { href: next }] : NOTHING],
    [/^prev(ious)?( |$)/, previous ? [previous, number - 1, { href: previous }] : NOTHING],
  ]
  return amend(envelope, schema, amendments, { levels: 3 })
}

/** Makes a generated list say that it is all there is, so that a client which pages comes to an end. */
export function asOnlyPage(
  body: unknown,
  { operation, status, representation }: Selection,
): unknown {
  const schema = representation?.content.schema
  if (!schema || status >= 300 || !isObject(body) || 'id' in body || itemParameterOf(operation))
    return body
  const list = listEnvelope(schema, templateOf(operation).path.replace(/^.*\//, ''))
  if (!list) return body
  const total = asArray(valueAt(body, list.path)).length
  return describePage(body, schema, { total, offset: 0, size: undefined, origin: 1 })
}
