import { GraphQLError } from 'graphql'
import { web } from '../../core/base/platform.ts'
import type { Random } from '../../sample-data/random.ts'
import { keyOf, type Hints } from './hints.ts'

/** A stretch of a collection. */
export interface Page {
  readonly positions: readonly number[]
  readonly total: number
  readonly hasPrevious: boolean
  readonly hasNext: boolean
}

const SIZE = ['first', 'limit', 'take', 'top', 'count', 'perpage', 'pagesize']
const OFFSET = ['offset', 'skip']
const PAGING = new Set([...SIZE, ...OFFSET, 'last', 'page', 'after', 'before', 'cursor'])

/** Enough for the largest page that servers commonly allow, and few enough to page through. */
const FEWEST_ITEMS = 100
const MOST_ITEMS = 150

export function isPaging(argument: string): boolean {
  return PAGING.has(keyOf(argument))
}

/** The page that arguments ask for. `random` must be the same for every page of a collection. */
export function pageOf(args: Hints, random: Random, usualSize: number): Page {
  const count = (...keys: string[]): number | undefined => {
    const key = keys.find((candidate) => Number.isInteger(args.get(candidate)))
    const value = key === undefined ? undefined : (args.get(key) as number)
    if (value === undefined || value >= 0) return value
    throw new GraphQLError(`"${key}" must not be negative, but is ${value}.`)
  }
  const total = random.branch('total').integer(FEWEST_ITEMS, MOST_ITEMS)
  const last = count('last')
  const size = count(...SIZE) ?? (last === undefined ? usualSize : undefined)
  const skipped = count(...OFFSET) ?? Math.max(0, (count('page') ?? 1) - 1) * (size ?? 0)

  let end = Math.min(total, positionOf(args.get('before')) ?? total)
  let start = Math.min(
    end,
    (positionOf(args.get('after') ?? args.get('cursor')) ?? -1) + 1 + skipped,
  )
  if (size !== undefined) end = Math.min(end, start + size)
  if (last !== undefined) start = Math.max(start, end - last)
  const positions = Array.from({ length: end - start }, (_, index) => start + index)
  return { positions, total, hasPrevious: start > 0, hasNext: end < total }
}

export function cursorAt(position: number | undefined): string | null {
  return position === undefined ? null : web.btoa(`cursor:${position}`)
}

/** A cursor from anywhere else, such as a test's `"abc"`, counts as none. */
function positionOf(cursor: unknown): number | undefined {
  const digits = /^cursor:(\d+)$/.exec(fromBase64(cursor))?.[1]
  return digits === undefined ? undefined : Number(digits)
}

export function fromBase64(value: unknown): string {
  const isBase64 = /^([a-z\d+/]{4})*([a-z\d+/]{2}==|[a-z\d+/]{3}=)?$/i
  return typeof value === 'string' && isBase64.test(value) ? web.atob(value) : ''
}
