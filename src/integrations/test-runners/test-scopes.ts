import { afterRealTime } from '../../core/base/real-timers.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { failuresForHeld } from '../../core/holding/holds.ts'
import { failuresOf, throwForFailures, type Failure } from '../../core/scope/failures.ts'
import type { Scope } from '../../core/scope/scope.ts'

export interface TestRun {
  readonly name: string
  readonly isConcurrent: boolean
  readonly scope: Scope
}

/** Gives each test of a file a scope, and sees that every failure is reported exactly once. */
export class TestScopes {
  readonly #mock: Mock
  readonly #file: Scope
  readonly #running = new Set<TestRun>()
  /** Kept until the file ends, because a test may have left a timer behind. */
  readonly #ended: TestRun[] = []

  constructor(mock: Mock) {
    this.#mock = mock
    this.#file = mock.scope().fork({ isTest: true })
    // For code that no test started, such as a server from `beforeAll`, and for all code in a page.
    mock.scope = () => {
      const [test, another] = this.#running
      return test && !another && !test.isConcurrent ? test.scope : this.#file
    }
  }

  begin(name: string, isConcurrent: boolean): TestRun {
    const test = { name, isConcurrent, scope: this.#file.fork({ isTest: true }) }
    this.#running.add(test)
    return test
  }

  /** Resets the test's scope, and throws for what went wrong in it. */
  async end(test: TestRun): Promise<void> {
    await this.#settle()
    const failures = [...failuresOf(test.scope).unreported(), ...failuresForHeld(test.scope)]
    this.#running.delete(test)
    this.#ended.push(test)
    test.scope.reset()
    failuresOf(test.scope).clear()
    throwForFailures(failures)
  }

  /** Stops the mock, and throws for what went wrong where no test could be failed for it. */
  async endFile(stop: () => unknown): Promise<void> {
    await this.#settle()
    // The runner never said that these had ended, as when a concurrent test runs out of time.
    const unfinished = [...this.#running]
    this.#running.clear()
    const failures = [
      ...labelledFailures(this.#file, 'Outside any test'),
      ...unfinished.flatMap(({ name, scope }) =>
        labelledFailures(scope, `In the test ${JSON.stringify(name)}`),
      ),
      ...this.#ended.flatMap(({ name, scope }) =>
        labelledFailures(scope, `After the test ${JSON.stringify(name)} had ended`),
      ),
    ]
    for (const { scope } of [...unfinished, ...this.#ended.splice(0)]) scope.reset()
    this.#file.reset()
    await stop()
    throwForFailures(failures)
  }

  /** Lets a request that nobody awaited reach the handlers. */
  async #settle(): Promise<void> {
    await this.#mock.arrivals?.()
    await new Promise<void>((resolve) => afterRealTime(0, resolve))
  }
}

function labelledFailures(scope: Scope, when: string): Failure[] {
  return failuresOf(scope)
    .unreported()
    .map((it) => ({ ...it, message: `${when}: ${it.message}` }))
}
