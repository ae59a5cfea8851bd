// An object may be a map, whose keys are data. Those differ between a mock and a server, and may be
// private, so they are neither compared nor printed. JSON does not mark a map: it has to be guessed.
import type { Shape } from './shape.ts'

/** Keys that are data wherever they stand, even beside ordinary fields. */
const IDS: readonly RegExp[] = [
  // Numbers, dates, times and versions.
  /^-?\d+$|^\d+[-.:]\d|\d{5}/,
  // UUIDs, hashes and other random text.
  /^[\da-f-]{12,}$|(\d[a-z]+){2}\d/i,
  // Random text after a prefix, as in `cus_NffrFeUfNV2Hib`.
  /^[a-z]*[_-](?=([a-z\d]*[A-Z]){4})(?=.*[a-z])[A-Za-z\d]{12,}$/,
  // Addresses, URLs and paths.
  /.@|\//,
]

/** Keys that are data if an object has no others, such as `EUR`, `en-GB`, `user_1` and `shop.test`. */
const CODE = /^[A-Z]{2,3}$|^[a-z]{2}[-_][A-Z]{2}$|[-_:]\d+$|\w\.\w/

/** Keys that may as well be fields: `user1` may be data, and `line1` is not. */
const DOUBTFUL = /[\d\s]/

/** What APIs call the objects whose keys their users choose. */
const FREE_FORM = /(metadata|tags|labels|annotations|env|headers|parameters|localizations)$/i

export function isId(name: string): boolean {
  return IDS.some((pattern) => pattern.test(name))
}

/** Whether all the keys of both sides are data. */
export function areMaps(mock: Shape, truth: Shape): boolean {
  if (truth.isDocumented) return false
  if (mock.isDeclaredMap) return true
  const filled = [mock, truth].filter(({ names }) => names.length > 0)
  const typesOf = (side: Shape): string[] => side.entries(side.names).sentTypes
  const hasOnlyIds = ({ names }: Shape): boolean => names.every(isId)
  if (filled.length === 0 || filled.some((it) => !hasOnlyIds(it) && typesOf(it).length > 1))
    return false

  const names = filled.flatMap((side) => side.names)
  // Where a server has ids, the author of a mock may have written `a` and `b`.
  if (hasOnlyIds(filled.at(-1)!) || names.every((name) => isId(name) || CODE.test(name)))
    return true
  const mocked = new Set(mock.names)
  const holdsObjects = filled.every((side) => typesOf(side)[0] === 'object')
  if (names.every((name) => DOUBTFUL.test(name))) {
    return holdsObjects || truth.names.some((name) => !mocked.has(name))
  }

  // Keys such as user names show only in their values, which are all objects of one kind. With one
  // key a side, or with keys in common, it is as likely that a field was renamed or removed.
  const mayBeKeys =
    (mocked.size > 0 && hasOnlyIds(mock)) || filled.some((side) => side.names.length > 1)
  const isDisjoint = !truth.names.some((name) => mocked.has(name))
  const entries = (side: Shape): string[][] => side.entries(side.names).objects.map(Object.keys)
  return holdsObjects && mayBeKeys && isDisjoint && areAlike(filled.flatMap(entries))
}

/** Whether an object is likely a map by its name, and by having other keys on the server or none. */
export function mayBeFreeForm(name: string, mock: Shape, truth: Shape): boolean {
  const hasOtherKeys =
    truth.names.length === 0 || truth.names.some((it) => !mock.names.includes(it))
  const holdsScalars = mock.entries(mock.names).objects.length === 0
  return FREE_FORM.test(name) && hasOtherKeys && holdsScalars
}

/** Whether each object shares at least half of its fields with the first, and the first with each. */
function areAlike([first = [], ...others]: readonly string[][]): boolean {
  return others.every((names) => {
    const shared = names.filter((name) => first.includes(name)).length
    return shared > 0 && shared * 2 >= Math.max(names.length, first.length)
  })
}
