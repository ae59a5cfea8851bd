import { StandinError } from '../base/errors.ts'
import { Scope, type Slot } from './scope.ts'

/** Something that went wrong in a request, whether or not the app noticed. */
export interface Failure {
  readonly message: string
  /** What a resolver threw. */
  readonly cause?: unknown
}

interface Noted extends Failure {
  readonly origin: Failures
  isReported: boolean
}

/** A longer list of failures would help nobody, and a long-running server never calls `verify()`. */
const LIMIT = 50

const FAILURES: Slot<Failures> = {
  name: 'failures',
  create: ({ parent, isTest }) =>
    new Failures(isTest, parent && !isTest ? failuresOf(parent) : undefined),
  reset: (failures) => failures.reset(),
}

export function failuresOf(scope: Scope): Failures {
  return scope.get(FAILURES)
}

/**
 * The failures that make `verify()` throw. They are kept apart from the journal, which may drop
 * entries.
 */
class Failures {
  #noted: Noted[] = []
  readonly #outer: Failures | undefined
  readonly #isTest: boolean

  /**
   * `outer` holds the parent scope's failures. A failure counts there too, unless this scope
   * reports or clears it first.
   */
  constructor(isTest: boolean, outer: Failures | undefined) {
    this.#isTest = isTest
    this.#outer = outer
  }

  add(failure: Failure): void {
    this.#note({ ...failure, origin: this, isReported: false })
  }

  /** The failures that `verify()` is to throw for. They count as reported from then on. */
  report(): Failure[] {
    const due = this.#noted.filter((it) => it.origin === this || !it.isReported)
    for (const failure of due) failure.isReported = true
    return due
  }

  /** The failures that no `verify()` has thrown for. */
  unreported(): Noted[] {
    return this.#noted.filter((it) => !it.isReported)
  }

  /** A test's failures outlast a reset, unless `verify()` has thrown for them. */
  reset(): void {
    if (this.#isTest) this.#noted = this.unreported()
    else this.clear()
  }

  clear(): void {
    for (const failure of this.#noted) failure.isReported ||= failure.origin === this
    this.#noted = []
  }

  #note(failure: Noted): void {
    // A full list drops an older failure, because a new failure that was dropped would never be
    // reported.
    if (this.#noted.length === LIMIT) {
      const reported = this.#noted.findIndex((it) => it.isReported)
      this.#noted.splice(reported === -1 ? LIMIT - 1 : reported, 1)
    }
    this.#noted.push(failure)
    if (this.#outer) this.#outer.#note(failure)
  }
}

/** Throws one error for all the failures, if there are any. */
export function throwForFailures(failures: readonly Failure[]): void {
  if (failures.length === 0) return
  const counts = new Map<string, number>()
  for (const { message } of failures) counts.set(message, (counts.get(message) ?? 0) + 1)
  const items = [...counts].map(
    ([message, count]) =>
      `\n\n- ${count > 1 ? `(${count} times) ` : ''}${message.replace(/\n/g, '\n  ')}`,
  )
  const more = failures.length >= LIMIT ? '\n\nThere may have been more.' : ''
  throw new StandinError(
    'ERR_STANDIN_VERIFICATION',
    `The mocks were not used as they should be:${items.join('')}${more}`,
    failures.find((failure) => 'cause' in failure),
  )
}
