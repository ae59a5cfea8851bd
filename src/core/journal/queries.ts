import { StandinError } from '../base/errors.ts'
import { warn } from '../base/log.ts'
import { checkOptions, ofType, type OptionRule } from '../base/option-check.ts'
import { afterRealTime, nextTurn } from '../base/real-timers.ts'
import { CONDITION_RULES, type Conditions } from '../handlers/conditions/conditions.ts'
import { describeMismatch } from '../handlers/conditions/describe-mismatch.ts'
import { handlersOf } from '../scope/handler-set.ts'
import { Scope } from '../scope/scope.ts'
import { entryOf, subjectOf } from './entry-view.ts'
import type { JournalEntry } from './journal-entry.ts'
import { journalOf, type Journal } from './journal.ts'
import type { Recording } from './recording.ts'
import { compileFilter, type CompiledFilter, type RequestFilter } from './request-filter.ts'
import type { Trace } from './traces.ts'

export interface RequestQueryOptions extends Conditions {
  /** Answer from the entries that are left, even if some that were dropped might have matched. */
  partial?: boolean
}

export interface WaitOptions {
  /**
   * How long to wait, in milliseconds of real time.
   * @default 4000
   */
  timeout?: number
}

/** What the queries need of a mock. */
interface JournalOwner {
  scope(): Scope
  readonly settings: { readonly journal: object | undefined }
  /** Resolves once the requests that clients have made so far have reached the handlers. */
  readonly arrivals?: (() => Promise<void>) | undefined
}

/** Under the 5 seconds at which Jest and Vitest give up, so that this error is the one shown. */
export const DEFAULT_TIMEOUT_MS = 4000
const LISTED = 10

export const TIMEOUT: OptionRule = {
  expected: 'a number of milliseconds',
  accepts: (value) => typeof value === 'number' && value >= 0 && value < 2 ** 31,
}

export function findRequests(
  mock: JournalOwner,
  filter: RequestFilter | undefined,
  options: RequestQueryOptions = {},
): JournalEntry[] {
  checkOptions('requests()', options, { ...CONDITION_RULES, partial: ofType('boolean') })
  const { journal, compiled } = openJournal(mock, filter, options, () => true)
  // Reading `inFlight` marks the requests that their clients have abandoned.
  void journal.inFlight
  return journal.recordings.filter((it) => matches(compiled, it)).map(entryOf)
}

export async function waitForRequest(
  mock: JournalOwner,
  filter: RequestFilter | undefined,
  options: RequestQueryOptions & WaitOptions = {},
): Promise<JournalEntry> {
  checkOptions('waitForRequest()', options, {
    ...CONDITION_RULES,
    partial: ofType('boolean'),
    timeout: TIMEOUT,
  })
  const { journal, compiled, assertComplete } = openJournal(
    mock,
    filter,
    options,
    (trace) => trace.isAwaitable,
  )
  const { timeout = DEFAULT_TIMEOUT_MS } = options
  const { awaited } = journal
  const take = (): Recording | undefined => {
    // Reading `inFlight` marks the requests that their clients have abandoned.
    void journal.inFlight
    const found = journal.recordings.find(
      (it) => it.isComplete && !awaited.has(it) && matches(compiled, it),
    )
    if (found) awaited.add(found)
    return found
  }
  const wait = (cutShort: Promise<void>): Promise<Recording | undefined> => {
    void cutShort.then(() => warn(stillWaiting('waitForRequest()', compiled.description)))
    return until(journal, timeout, take)
  }
  const found = take() ?? (await journal.during(wait))
  if (found) return entryOf(found)
  // The request may have come, and been dropped from the journal before it was complete.
  assertComplete()
  const arrived = arrivalsIn(journal, (it) => whyNot(it, journal, compiled))
  throw new StandinError(
    'ERR_STANDIN_TIMEOUT',
    `Waited ${timeout} ms for ${compiled.description}. ${arrived}`,
  )
}

export function stillWaiting(method: string, wanted: string): string {
  return `${method} was still waiting for ${wanted} when the test ended or the mocks were reset. Put "await" before it.`
}

export function describeArrivals(scope: Scope): string {
  return arrivalsIn(journalOf(scope), () => '')
}

function arrivalsIn(journal: Journal, noteOf: (recording: Recording) => string): string {
  const arrived = list(journal.recordings, noteOf)
  return arrived ? `These arrived:${arrived}` : 'No request arrived.'
}

/** `held` gives the ids of the requests that wait at a test's gate. */
export async function idle(
  mock: JournalOwner,
  held: () => string[],
  options: WaitOptions = {},
): Promise<void> {
  checkOptions('idle()', options, { timeout: TIMEOUT })
  const journal = journalOf(mock.scope())
  return journal.during(() => untilIdle(mock, journal, held, options))
}

async function untilIdle(
  mock: JournalOwner,
  journal: Journal,
  held: () => string[],
  options: WaitOptions,
): Promise<void> {
  const { timeout = DEFAULT_TIMEOUT_MS } = options
  let activity = 0
  let isLate = false
  const stops = [journal.subscribe(() => activity++), afterRealTime(timeout, () => (isLate = true))]
  const deadline = performance.now() + timeout
  try {
    // A response often leads to the next request, so only a quiet turn of the event loop counts.
    for (let seen = -1; seen !== activity || journal.inFlight.length > 0;) {
      const left = Math.max(deadline - performance.now(), 0)
      if (isLate || !(await until(journal, left, () => journal.inFlight.length === 0))) {
        const busy = list(journal.inFlight, ({ id }) =>
          held().includes(id) ? ', which is held. Release it, or open its gate' : '',
        )
        const reason = busy ? `Still in flight:${busy}` : 'New requests kept coming.'
        throw new StandinError(
          'ERR_STANDIN_TIMEOUT',
          `Waited ${timeout} ms for the requests to end. ${reason}`,
        )
      }
      seen = activity
      // Two turns let the client read its answer, so a timer that the client then sets fires before
      // the timer below. TanStack Query notifies its components with such a timer.
      for (let turn = 0; turn < 2; turn++) await nextTurn()
      await new Promise<void>((resolve) => afterRealTime(0, resolve))
      // React renders in a later turn than the answer came in, and runs effects in the one after that.
      for (let turn = 0; turn < 3; turn++) await nextTurn()
      await mock.arrivals?.()
    }
  } finally {
    for (const stop of stops) stop()
  }
}

/** Throws where the journal cannot give a true answer. */
function openJournal(
  mock: JournalOwner,
  filter: RequestFilter | undefined,
  options: RequestQueryOptions,
  counts: (trace: Trace) => boolean,
): { journal: Journal; compiled: CompiledFilter; assertComplete(): void } {
  const scope = mock.scope()
  const journal = journalOf(scope)
  const incomplete = (message: string): StandinError =>
    new StandinError('ERR_STANDIN_JOURNAL_INCOMPLETE', message)
  if (!mock.settings.journal)
    throw incomplete('The journal is off. Remove the option journal: false.')
  const compiled = compileFilter(filter, options, () => [
    ...handlersOf(scope).known(),
    ...journal.recordings.flatMap((it) => it.handlers),
  ])
  const assertComplete = (): void => {
    if (options.partial || !journal.mayHaveDropped((it) => counts(it) && compiled.selects(it)))
      return
    throw incomplete(
      `The journal was full and has dropped requests that may have matched ${compiled.description}. Raise the option journal: { maxEntries, maxBytes }, call reset() between tests, or pass { partial: true }.`,
    )
  }
  assertComplete()
  return { journal, compiled, assertComplete }
}

function matches(filter: CompiledFilter, recording: Recording): boolean {
  return filter.selects(recording) && filter.mismatches(recording).length === 0
}

/** Tries now, and whenever a request is complete. Gives undefined once the time is up. */
function until<Result>(
  journal: Journal,
  timeout: number,
  attempt: () => Result,
): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    let isBusy = false
    const check = (isLast?: boolean): void => {
      // An attempt may itself complete a request, by noticing that its client has gone.
      if (isBusy) return
      isBusy = true
      try {
        const result = attempt()
        if (!result && !isLast) return void (isBusy = false)
        resolve(result || undefined)
      } catch (error) {
        reject(error)
      }
      for (const stop of stops) stop()
    }
    const stops = [journal.subscribe(check), afterRealTime(timeout, () => check(true))]
    check()
  })
}

function whyNot(recording: Recording, journal: Journal, filter: CompiledFilter): string {
  if (!filter.selects(recording)) return ''
  if (!recording.isComplete) return ', which is still in flight'
  if (journal.awaited.has(recording)) return ', which an earlier wait has taken'
  return `, whose ${filter.mismatches(recording).slice(0, 3).map(describeMismatch).join('; ')}`
}

function list(recordings: readonly Recording[], noteOf: (recording: Recording) => string): string {
  const lines = recordings
    .slice(-LISTED)
    .map((it) => `\n  ${subjectOf(it)} (${it.outcome})${noteOf(it)}`)
  const earlier = recordings.length - lines.length
  return (earlier > 0 ? `\n  ${earlier} earlier ones, and` : '') + lines.join('')
}
