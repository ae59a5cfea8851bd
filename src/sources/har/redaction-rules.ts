import { checkOptions, type OptionRule } from '../../core/base/option-check.ts'
import {
  compileSelectors,
  SELECTOR_LIST,
  type FieldSelector,
  type FieldTest,
} from './field-selector.ts'

export interface RedactOptions {
  /** Fields to hide, besides the usual credentials. */
  fields?: readonly FieldSelector[]
  /** Texts to hide wherever they are, even in a URL's path. Empty ones are skipped. */
  values?: ReadonlyArray<string | undefined>
  /** Fields to leave as they are, although they look like credentials. */
  keep?: readonly FieldSelector[]
}

export interface RedactionRules {
  readonly hides: FieldTest
  readonly keeps: FieldTest
  readonly values: readonly string[]
}

export const REDACT_OPTION: OptionRule = {
  expected: 'true, false, or an object such as { fields: ["ssn"] }',
  accepts: (value) => typeof value === 'boolean' || Object(value) === value,
}

/** Gives undefined if nothing is to be hidden. */
export function toRedactionRules(
  caller: string,
  option: RedactOptions | boolean = true,
): RedactionRules | undefined {
  if (option === false) return undefined
  const options = option === true ? {} : option
  checkOptions(`"redact" of ${caller}`, options, {
    fields: SELECTOR_LIST,
    keep: SELECTOR_LIST,
    values: {
      expected: 'an array of strings',
      accepts: (list) => Array.isArray(list) && list.every((it) => typeof (it ?? '') === 'string'),
    },
  })
  return {
    hides: compileSelectors(options.fields),
    keeps: compileSelectors(options.keep),
    values: options.values?.flatMap((value) => value || []) ?? [],
  }
}
