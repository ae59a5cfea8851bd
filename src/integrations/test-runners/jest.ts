import { expect } from '@jest/globals'
// As a namespace, so that an older Jest gets an explanation instead of a syntax error.
import * as circus from 'jest-circus'
import { StandinError } from '../../core/errors.ts'
import { createMock } from '../../core/mock.ts'
import { SHARED_OPTION_RULES } from '../../core/settings.ts'
import { runInScope } from '../../transports/node/boundary.ts'
import { serverOf, type ListenOptions } from '../../transports/node/setup-server.ts'
import { readArguments, type SetupMocks, type TestMocks } from '../shared/setup-arguments.ts'
import { TestScopes, type TestRun } from './test-scopes.ts'
import { toHaveReceived } from './to-have-received.ts'

// It follows the runner's events, because hooks would not do: none can wrap a test, and those of
// a set-up file run before the `afterEach` and `afterAll` of the test file.
export const setupMocks: SetupMocks<ListenOptions> = (...args: unknown[]): TestMocks => {
  const { addEventHandler } = circus
  if (!addEventHandler) {
    throw new StandinError(
      'ERR_STANDIN_WRONG_RUNTIME',
      'setupMocks() needs Jest 30 or later. Upgrade it, or call setupServer() from "standin/node" in hooks of your own.',
    )
  }
  const { options, handlers } = readArguments<ListenOptions>(args, SHARED_OPTION_RULES)
  const mock = createMock('setupMocks', handlers)
  const scopes = new TestScopes(mock)
  const server = serverOf(mock)
  const runs = new Map<circus.Test, TestRun>()
  const bound = new WeakSet<circus.Runnable>()

  /** A proxy keeps the function's length, by which Jest knows that it takes `done`. */
  function bind(runnable: circus.Runnable, currentRun: () => TestRun | undefined): void {
    if (bound.has(runnable)) return
    bound.add(runnable)
    runnable.fn = new Proxy(runnable.fn, {
      apply: (fn, self, given) =>
        runInScope(mock, currentRun()?.scope ?? mock.scope(), () => Reflect.apply(fn, self, given)),
    })
  }

  addEventHandler(async (event, state) => {
    switch (event.name) {
      case 'test_started': {
        const { test } = event
        runs.set(test, scopes.begin(test.name, test.concurrent))
        return bind(test, () => runs.get(test))
      }
      case 'hook_start':
        return event.hook.type.endsWith('Each') ? bind(event.hook, () => undefined) : undefined
      case 'test_done': {
        const run = runs.get(event.test)
        runs.delete(event.test)
        return run && scopes.end(run).catch((error) => void event.test.errors.push(error))
      }
      case 'run_finish':
        return scopes.endFile(server.close).catch((error) => void state.unhandledErrors.push(error))
    }
  })
  expect.extend({ toHaveReceived })
  server.listen(options)
  return server
}
