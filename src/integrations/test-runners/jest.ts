import { afterAll, afterEach, beforeAll, beforeEach, expect } from '@jest/globals'
import { createMock } from '../../core/mock/create-mock.ts'
import { SHARED_OPTION_RULES } from '../../core/mock/options.ts'
import { runInScope } from '../../transports/node/boundary.ts'
import { serverOf, type ListenOptions } from '../../transports/node/setup-server.ts'
import { readArguments, type SetupMocks, type TestMocks } from '../shared/setup-arguments.ts'
import {
  blocksIn,
  declareFirst,
  declareLast,
  findJestState,
  onTeardown,
  unsupportedJest,
  type Test,
} from './jest-state.ts'
import { TestScopes, type TestRun } from './test-scopes.ts'
import { toHaveReceived } from '../shared/to-have-received.ts'
import { wrapFunction } from './wrap-function.ts'

// Every verdict is thrown from an ordinary hook or test, so a change inside Jest cannot lose one.
/**
 * Mocks the requests of every test, gives each test its own scope, and fails a test for a request that
 * has no handler. Call it once, in a set-up file.
 * @example
 * export const mock = setupMocks(handlers)
 */
export const setupMocks: SetupMocks<ListenOptions> = (...args: unknown[]): TestMocks => {
  const { options, handlers } = readArguments<ListenOptions>(args, SHARED_OPTION_RULES)
  const state = findJestState()
  const mock = createMock('setupMocks', handlers)
  const scopes = new TestScopes(mock)
  const server = serverOf(mock)
  /** The test that is running, unless it is concurrent. Jest runs no hooks for those. */
  let current: { readonly run: TestRun; wasWrapped: boolean } | undefined
  let hasLaterHookRun = false

  const inCurrentScope = (call: () => unknown): unknown =>
    runInScope(mock, current?.run.scope ?? mock.scope(), call)

  function wrapSerial(test: Test): void {
    test.fn = wrapFunction(test.fn, (call, given) => {
      if (current) current.wasWrapped = true
      return inCurrentScope(() => call(...given))
    })
  }

  function wrapConcurrent(test: Test): void {
    // Jest steps through a generator itself, outside any wrapper. Its failures are the file's.
    if (test.fn.constructor.name === 'GeneratorFunction') return
    const takesDone = test.fn.length > 0
    async function runAlone(body: () => unknown): Promise<void> {
      const run = scopes.begin(test.name, true)
      try {
        await runInScope(mock, run.scope, body)
      } catch (error) {
        await scopes.end(run).catch((failure: unknown) => test.errors.push(failure))
        throw error
      }
      await scopes.end(run)
    }
    test.fn = wrapFunction(test.fn, (call, [done]) => {
      if (!takesDone || typeof done !== 'function') return runAlone(call)
      const untilDone = (): Promise<void> =>
        new Promise((resolve, reject) =>
          call((error: unknown) => (error ? reject(error) : resolve())),
        )
      return void runAlone(untilDone).then(() => done(), done as (error: unknown) => void)
    })
  }

  declareFirst(state, () => {
    beforeAll(() => {
      for (const { hooks, children } of blocksIn(state.rootDescribeBlock)) {
        for (const hook of hooks.filter(({ type }) => type.endsWith('Each'))) {
          hook.fn = wrapFunction(hook.fn, (call, given) => inCurrentScope(() => call(...given)))
        }
        for (const test of children.filter((child) => child.type === 'test')) {
          if (test.concurrent) wrapConcurrent(test)
          else wrapSerial(test)
        }
      }
    })
    beforeEach(() => {
      const test = state.currentlyRunningTest
      if (!test) throw unsupportedJest('it does not say which test is running')
      if (!test.concurrent) current = { run: scopes.begin(test.name, false), wasWrapped: false }
    })
  })

  declareLast(state, () => {
    afterEach(async () => {
      if (!current) return
      const { run, wasWrapped } = current
      current = undefined
      await scopes.end(run)
      // After an error in a hook, the test does not run at all.
      if (wasWrapped || state.currentlyRunningTest?.errors.length) return
      throw unsupportedJest('the test could not be given a scope of its own')
    })
    afterAll(async () => {
      await scopes.endFile(server.close)
      if (!hasLaterHookRun) throw unsupportedJest("mocking ended before the file's own hooks")
    })
  })
  // It stands for the hooks of the test file, which are declared later too.
  afterAll(() => void (hasLaterHookRun = true))
  onTeardown(state, server.close)

  expect.extend({ toHaveReceived })
  server.listen(options)
  return server
}
