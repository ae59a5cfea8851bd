import { checkOptions, ofType, type OptionRule } from '../../core/base/option-check.ts'
import { isObject } from './json.ts'
import type { OpenApiOptions } from './types.ts'

const rule = (expected: string, accepts: OptionRule['accepts']): OptionRule => ({
  expected,
  accepts,
})

export function checkOpenApiOptions(options: OpenApiOptions | undefined): void {
  checkOptions('fromOpenApi()', options, {
    baseUrl: ofType('string'),
    seed: rule('a string or a number', (it) => typeof it === 'string' || Number.isFinite(it)),
    validate: ofType('boolean'),
    security: ofType('boolean'),
    documentedErrors: ofType('boolean'),
    stateful: rule('a boolean or an object', (it) => typeof it === 'boolean' || isObject(it)),
    generate: ofType('function'),
    allowRefs: rule(
      'an array of URLs and folders, as strings',
      (it) => Array.isArray(it) && it.every((place) => typeof place === 'string'),
    ),
  })
  if (!isObject(options?.stateful)) return
  checkOptions('The option "stateful" of fromOpenApi()', options.stateful, {
    persist: rule('a boolean or a name', (it) => typeof it === 'boolean' || typeof it === 'string'),
    data: rule(
      "an object with an array of objects for each path, such as { '/pets': [{ name: 'Rex' }] }",
      (it) =>
        isObject(it) &&
        Object.values(it).every((items) => Array.isArray(items) && items.every(isObject)),
    ),
  })
}

/** The handler checks the rest of them. */
export function checkMockOptions(options: unknown): void {
  const ours = isObject(options) ? { validate: options.validate } : options
  checkOptions('mock()', ours, { validate: ofType('boolean') })
}
