import { wordsOf } from '../../../sample-data/scalars.ts'
import { own, type JsonObject } from '../json.ts'
import { sameName } from '../names.ts'
import type { Parameter } from '../operation.ts'

type Entry = readonly [id: string, item: JsonObject | null]

const SORTING =
  /^((sort|order)(ing)? ?(by|on|field|key|column|order|direction|dir)?|direction|dir)$/
/** Such as `name`, `-name`, `name:desc`, `name desc`, `NAME_DESC`, or `desc` alone. */
const TERM = /^([-+]?)(.*?)(?:(?:^|[\s:._-])(asc|desc)(?:ending)?)?$/is

/** Puts items in the order that a request asks for. One that names no property changes nothing. */
export function sorted(
  entries: readonly Entry[],
  parameters: readonly Parameter[],
  url: URL,
  properties: readonly string[],
): readonly Entry[] {
  const terms = parameters
    .filter(({ name }) => SORTING.test(wordsOf(name)))
    .flatMap(({ name }) => url.searchParams.getAll(name).flatMap((text) => text.split(',')))
    .map((text) => TERM.exec(text.trim())!)
    .map(([, prefix, field = '', direction]) => ({
      field,
      sign: prefix === '-' || direction?.toLowerCase() === 'desc' ? -1 : direction ? 1 : undefined,
    }))
  const propertyNamed = (field: string): string | undefined =>
    [field, `${field} at`, `date ${field}`].map((it) => sameName(it, properties)).find(Boolean)
  // A direction by itself is for the field before it, as in `name,desc`, or else for any.
  const loneSign = (among: typeof terms): number | undefined =>
    among.find(({ field }) => field === '')?.sign
  const fieldCount = terms.filter(({ field }) => field !== '').length
  const keys = terms.flatMap(({ field, sign }, at) => {
    const property = field === '' ? undefined : propertyNamed(field)
    const nearby = fieldCount > 1 ? terms.slice(at + 1, at + 2) : terms
    return property === undefined ? [] : [{ property, sign: sign ?? loneSign(nearby) ?? 1 }]
  })
  if (keys.length === 0) {
    return fieldCount === 0 && loneSign(terms) === -1 ? [...entries].reverse() : entries
  }
  // A deleted item has no values to be placed by.
  return entries
    .filter(([, item]) => item)
    .sort(([, a], [, b]) => {
      const orders = keys.map(({ property, sign }) =>
        compare(own(a, property), own(b, property), sign),
      )
      return orders.find(Boolean) ?? 0
    })
}

/** What is missing comes last in both directions. No locale counts, so all machines agree. */
function compare(a: unknown, b: unknown, sign: number): number {
  const isMissing = (value: unknown): number => Number(value === undefined || value === null)
  if (isMissing(a) || isMissing(b)) return isMissing(a) - isMissing(b)
  const difference = Number(a) - Number(b)
  if (!Number.isNaN(difference)) return sign * difference
  const [left, right] = [String(a).toLowerCase(), String(b).toLowerCase()]
  return sign * (Number(left > right) - Number(left < right))
}
