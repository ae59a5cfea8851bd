import type { Any, MaybePromise } from '../../base/types.ts'
import { tagOf } from '../../http/body.ts'

/** One place where a request is not as expected. */
export interface Mismatch {
  /** Such as `query.page` or `body.items.0.id`. */
  readonly where: string
  readonly expected: unknown
  readonly actual: unknown
  /** What a schema had to say. */
  readonly reason?: string
  /** The object that `actual` is a member of. The other members may show that `actual` is a secret. */
  readonly holder?: object | undefined
}

interface SchemaResult {
  issues?: ReadonlyArray<{
    message: string
    path?: ReadonlyArray<PropertyKey | { key: PropertyKey }>
  }>
}

/**
 * Compares a value with what is expected of it.
 * With `isText`, the value comes from a query, header or form, where everything is a string.
 */
export function compare(
  where: string,
  expected: Any,
  actual: Any,
  isText: boolean,
  holder?: object,
): Array<MaybePromise<Mismatch[]>> {
  const unless = (holds: unknown): Mismatch[] =>
    holds ? [] : [{ where, expected, actual, holder }]

  // Schemas are checked before functions, because some libraries' schemas are functions.
  if (expected?.['~standard']) {
    const explain = ({ issues = [] }: SchemaResult): Mismatch[] =>
      issues.map(({ message: reason, path = [] }) => {
        const keys = path.map((step) => (typeof step === 'object' ? step.key : step))
        const value = keys.reduce((parent: Any, key) => parent?.[key], actual)
        return { where: [where, ...keys.map(String)].join('.'), expected, actual: value, reason }
      })
    return [after(expected['~standard'].validate(actual), explain)]
  }
  // A missing value fails every test function, so that no test function has to check for `undefined`.
  if (typeof expected === 'function')
    return [after(actual !== undefined && expected(actual), unless)]
  // Jest's and Vitest's `expect.any()` and the like.
  if (expected?.asymmetricMatch) return [unless(expected.asymmetricMatch(actual))]

  switch (tagOf(expected)) {
    case 'RegExp':
      return [unless(/string|number/.test(typeof actual) && String(actual).search(expected) !== -1)]
    case 'Date':
      return [unless(expected.toJSON() === actual)]
    case 'Array': {
      if (isText) return compareRepeated(where, expected, [actual ?? []].flat())
      if (!Array.isArray(actual) || actual.length !== expected.length) return [unless(false)]
      return actual.flatMap((item, at) => compare(`${where}.${at}`, expected[at], item, isText))
    }
    case 'Object':
      if (typeof actual !== 'object' || actual === null) return [unless(false)]
      return Object.keys(expected).flatMap((key) =>
        compare(`${where}.${key}`, expected[key], memberOf(actual, key), isText, actual),
      )
    default: {
      const isSpelt = isText && expected !== undefined
      return [unless((isSpelt ? String(expected) : expected) === actual)]
    }
  }
}

/** Compares the values of a repeated name. Primitive values may come in any order. */
function compareRepeated(
  where: string,
  expected: unknown[],
  actual: unknown[],
): Array<MaybePromise<Mismatch[]>> {
  const arePlain = expected.every((item) => Object(item) !== item)
  const spelling = (items: unknown[]): string => JSON.stringify(items.map(String).sort())
  if (arePlain || expected.length !== actual.length) {
    return [spelling(expected) === spelling(actual) ? [] : [{ where, expected, actual }]]
  }
  return actual.flatMap((item, at) => compare(`${where}.${at}`, expected[at], item, true))
}

/**
 * Inherited members count, such as a file's `name`, except those of `Object.prototype`, such as
 * `constructor`.
 */
function memberOf(value: Record<string, unknown>, key: string): unknown {
  return key in Object.prototype && !Object.keys(value).includes(key) ? undefined : value[key]
}

function after<Result>(value: Any, next: (value: Any) => Result): MaybePromise<Result> {
  return typeof value?.then === 'function' ? Promise.resolve(value).then(next) : next(value)
}
