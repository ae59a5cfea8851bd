import type { OptionRule } from '../../core/base/option-check.ts'
import { isPath } from '../../core/routing/path-pattern.ts'
import type { FieldPath } from './json-values.ts'

/**
 * Names fields of a request or response, with all that is inside them: `'nonce'` wherever it is,
 * or `'query.page'`, `'headers.accept'` and `'body.user.id'` in one place. Case and the positions
 * in arrays do not count. A RegExp is tried on the whole path, such as `body.items.0.id`.
 */
export type FieldSelector = string | RegExp

export type FieldTest = (path: FieldPath) => boolean

export const SELECTOR_LIST: OptionRule = {
  expected: 'an array of field names or regular expressions',
  accepts: (value) => Array.isArray(value) && value.every((item) => item !== '' && isPath(item)),
}

export function compileSelectors(selectors: readonly FieldSelector[] = []): FieldTest {
  const tests = selectors.map(compileSelector)
  return (path) => tests.some((test) => test(path))
}

function compileSelector(selector: FieldSelector): FieldTest {
  if (typeof selector !== 'string') return (path) => path.join('.').search(selector) !== -1
  const wanted = `.${selector.toLowerCase()}.`
  // Or `query` would also name the text of a GraphQL operation, which is at `body.query`.
  const isAnchored = /^\.(query|headers|body)\./.test(wanted)
  const fits = (steps: FieldPath): boolean => {
    const position = `.${steps.join('.').toLowerCase()}.`.indexOf(wanted)
    return isAnchored ? position === 0 : position !== -1
  }
  return (path) => fits(path) || fits(path.filter((step) => typeof step === 'string'))
}

/** One spelling for `apiKey`, `X-API-Key` and `user[api_key]`: words in lower case, with `_` between. */
export function wordsOf(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .replace(/(.)_$/, '$1')
}
