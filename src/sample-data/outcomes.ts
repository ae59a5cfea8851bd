// Each pattern is for the words of a name or a value, as `wordsOf` gives them.

/** A flag that says that all went well. */
export const SUCCESS_FLAG: RegExp = /^((is |was )?success(ful)?|succeeded|ok)$/

/** A flag that says that a deletion took place. */
export const DELETION_FLAG: RegExp = /^(is |was )?(deleted|removed|destroyed)$/

/** A field that an app takes for a failure if it holds anything. */
export const FAILURE_FIELD: RegExp =
  /^((last|validation|user|has|is) )?(err|error|refusal|failure|failed|exception)s?( (code|message|msg|reason|description|detail|type|info|text|string)s?)?$/

/** A field that may hold a word such as `ok` or `error`. */
export const STATUS_FIELD: RegExp = /^((response|result) )?(status|state|result|outcome)$/

export const CURRENCY_FIELD: RegExp = /^(iso )?currency( code)?$/

export function isFailureStatus(value: unknown): boolean {
  return typeof value === 'string' && /(^|[^a-z])(error(ed)?|fail(ed|ure)?)$/i.test(value)
}

/** The statuses that are no failure, with those that plainly mean success in front. */
export function successStatuses(statuses: readonly unknown[]): unknown[] {
  const isSuccess = (status: unknown): boolean =>
    /(^|[^a-z])(ok|success(ful)?|succeeded|completed?|done|active)$/i.test(String(status))
  const others = statuses.filter((status) => status !== null && !isFailureStatus(status))
  return [...others.filter(isSuccess), ...others.filter((status) => !isSuccess(status))]
}
