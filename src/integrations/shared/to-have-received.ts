import { describeValue } from '../../core/base/errors.ts'
import { checkOptions, invalidOption, ofType } from '../../core/base/option-check.ts'
import { urlDifferences } from '../../core/diagnostics/url-differences.ts'
import type { Mismatch } from '../../core/handlers/conditions/compare.ts'
import { CONDITION_RULES, findMismatches } from '../../core/handlers/conditions/conditions.ts'
import { describeMismatch } from '../../core/handlers/conditions/describe-mismatch.ts'
import { asHandler } from '../../core/handlers/handler-list.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { splitUrl } from '../../core/http/url.ts'
import { factsOfEntry } from '../../core/journal/entry-view.ts'
import type { JournalEntry } from '../../core/journal/journal-entry.ts'
import type { RequestQueryOptions } from '../../core/journal/queries.ts'
import { METHOD_AND_PATH, type RequestFilter } from '../../core/journal/request-filter.ts'
import type { MockApi } from '../../core/mock/mock-api.ts'

export interface ReceivedOptions extends RequestQueryOptions {
  /** Exactly this many requests. Left out, it is one or more. */
  times?: number
}

export interface MockMatchers<Result> {
  /** Checks the requests that a mock has had so far. It does not wait for any. */
  toHaveReceived(filter?: RequestFilter, options?: ReceivedOptions): Result
}

const MOST_LISTED = 10

export function toHaveReceived(
  mock: MockApi,
  filter?: RequestFilter,
  options: ReceivedOptions = {},
): { pass: boolean; message(): string } {
  checkArguments(mock, options)
  const { times, ...conditions } = options
  const found = mock.requests(filter, conditions)
  const pass = times === undefined ? found.length > 0 : found.length === times

  const message = (): string => {
    const count = times === undefined ? '' : ` ${times} ${times === 1 ? 'time' : 'times'}`
    const verdict = `Expected the mock ${pass ? 'not ' : ''}to have received ${describeFilter(filter)}${count}, but ${found.length || 'none'} matched`
    const isTooFew = !pass && found.length < (times ?? 1)
    const matched = found.length > 0 ? `${verdict}:${list(found)}` : `${verdict}.`
    return isTooFew ? `${matched}\n${describeOthers(mock, filter, conditions, found)}` : matched
  }
  return { pass, message }
}

/** These throw, since a failed match would pass under `.not`. */
function checkArguments(mock: MockApi | undefined, options: ReceivedOptions): void {
  if (typeof mock?.requests !== 'function') {
    throw invalidOption(
      `toHaveReceived() checks a mock, but expect() got ${describeValue(mock)}. Give it what setupMocks() returned.`,
    )
  }
  checkOptions('toHaveReceived()', options, {
    ...CONDITION_RULES,
    partial: ofType('boolean'),
    times: {
      expected: 'a whole number from 0',
      accepts: (value) => Number.isInteger(value) && (value as number) >= 0,
    },
  })
}

function describeFilter(filter: RequestFilter | undefined): string {
  if (filter === undefined) return 'a request'
  const handler = asHandler(filter)
  return handler ? `a request for the handler ${handler.info?.header}` : String(filter)
}

/** The request that came closest to matching, or else whatever did arrive. */
function describeOthers(
  mock: MockApi,
  filter: RequestFilter | undefined,
  conditions: RequestQueryOptions,
  found: readonly JournalEntry[],
): string {
  const others = mock.requests(undefined, { partial: true }).filter((it) => !found.includes(it))
  if (others.length === 0) return `No ${found.length > 0 ? 'other ' : ''}request arrived.`

  const selected = mock.requests(filter, { partial: true }).filter((it) => !found.includes(it))
  const differencesOf = (entry: JournalEntry): string[] =>
    selected.length > 0
      ? (findMismatches(conditions, factsOfEntry(entry)) as Mismatch[]).map(describeMismatch)
      : addressDifferences(filter, entry.request)
  const [closest] = (selected.length > 0 ? selected : others)
    .map((entry) => ({ entry, differences: differencesOf(entry) }))
    .filter(({ differences }) => differences.length > 0)
    .sort((a, b) => a.differences.length - b.differences.length)
  if (!closest) return `These arrived:${list(others)}`
  const lines = closest.differences.slice(0, MOST_LISTED).map((text) => `\n    - ${text}`)
  return `The closest request, and how it differs:${list([closest.entry])}${lines.join('')}`
}

/** Empty unless the filter is a path, and the request is near it. */
function addressDifferences(filter: RequestFilter | undefined, request: Request): string[] {
  const [, method = 'ALL', path] =
    (typeof filter === 'string' && METHOD_AND_PATH.exec(filter)) || []
  const url = splitUrl(request.url)
  const inUrl = path && urlDifferences(path.startsWith('/') ? url.origin + path : path, url)
  if (!inUrl) return []
  const texts = inUrl.map(({ text }) => text)
  const wanted = method.toUpperCase()
  return ['ALL', request.method].includes(wanted)
    ? texts
    : [`the method is ${request.method}, expected ${wanted}`, ...texts]
}

function list(entries: readonly JournalEntry[]): string {
  const lines = entries
    .slice(0, MOST_LISTED)
    .map(({ request, outcome }) => `\n  ${request.method} ${redactUrl(request.url)} (${outcome})`)
  const more = entries.length - lines.length
  return lines.join('') + (more > 0 ? `\n  and ${more} more` : '')
}
