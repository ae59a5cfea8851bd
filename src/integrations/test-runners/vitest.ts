import { beforeAll, expect } from 'vitest'
import { StandinError } from '../../core/base/errors.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { createMock } from '../../core/mock/create-mock.ts'
import { SHARED_OPTION_RULES } from '../../core/mock/options.ts'
import { workerOf } from '../../transports/browser/setup-worker.ts'
import { startOptionRules, type StartOptions } from '../../transports/browser/start-options.ts'
import { runInScope } from '../../transports/node/boundary.ts'
import { hasBuiltins } from '../../transports/node/builtins.ts'
import { serverOf } from '../../transports/node/setup-server.ts'
import { readArguments, type SetupMocks, type TestMocks } from '../shared/setup-arguments.ts'
import { oncePerTestFile } from './once-per-test-file.ts'
import { TestScopes } from './test-scopes.ts'
import { toHaveReceived } from '../shared/to-have-received.ts'
import { surroundTests } from './vitest-hooks.ts'

type RunTest = () => Promise<void>

/** What differs between Node and a page. */
interface Runtime {
  readonly api: TestMocks
  runTest(name: string, isConcurrent: boolean, run: RunTest): Promise<void>
  stop(): unknown
}

/**
 * Mocks the requests of every test, gives each test its own scope, and fails a test for a request that
 * has no handler. Call it once, in a set-up file.
 * @example
 * export const mock = setupMocks(handlers)
 */
export const setupMocks: SetupMocks<StartOptions> = (...args: unknown[]): TestMocks => {
  const { options, handlers } = readArguments<StartOptions>(args, startOptionRules())
  return oncePerTestFile(expect.getState().testPath, handlers, () => {
    const mock = createMock('setupMocks', handlers)
    const scopes = new TestScopes(mock)

    // Before anything is intercepted, since it throws where no test file is being collected.
    surroundTests(
      (run, task) => runtime.runTest(task.name, task.concurrent ?? false, run),
      () => scopes.endFile(runtime.stop),
    )
    expect.extend({ toHaveReceived })

    const runtime: Runtime = (hasBuiltins() ? startInNode : startInPage)(mock, scopes, options)
    return runtime
  })
}

function startInNode(mock: Mock, scopes: TestScopes, options: StartOptions): Runtime {
  const server = serverOf(mock)
  // One set-up file may serve a project in Node and another in a browser.
  const shared = Object.entries(options).filter(([name]) => name in SHARED_OPTION_RULES)
  server.listen(Object.fromEntries(shared))
  return {
    api: server,
    runTest(name: string, isConcurrent: boolean, run: RunTest): Promise<void> {
      const test = scopes.begin(name, isConcurrent)
      return runInScope(mock, test.scope, run).finally(() => scopes.end(test))
    },
    stop: server.close,
  }
}

function startInPage(mock: Mock, scopes: TestScopes, options: StartOptions): Runtime {
  const worker = workerOf(mock)
  const { transport = 'page', quiet = true } = options
  const started = worker.start({ ...options, transport, quiet })
  // The hook reports a failure to start.
  let turn: Promise<unknown> = started.catch(() => {})
  beforeAll(async () => void (await started))
  return {
    api: Object.assign(worker, {
      share: () => refuseInPage('share'),
      serve: () => refuseInPage('serve'),
    }),
    // A page cannot tell which of two tests made a request, so concurrent tests take turns.
    runTest(name: string, _isConcurrent: boolean, run: RunTest): Promise<void> {
      const done = turn.then(() => {
        const test = scopes.begin(name, false)
        return run().finally(() => scopes.end(test))
      })
      turn = done.catch(() => {})
      return done
    },
    stop: worker.stop,
  }
}

async function refuseInPage(method: string): Promise<never> {
  throw new StandinError(
    'ERR_STANDIN_WRONG_RUNTIME',
    `${method}() needs Node, and this test runs in a browser. Move it to a project that runs in Node.`,
  )
}
