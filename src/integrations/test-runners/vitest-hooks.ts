// As a namespace, because an older Vitest lacks some of these exports.
import * as vitest from 'vitest'
import { StandinError } from '../../core/base/errors.ts'
import { builtin, hasBuiltins } from '../../transports/node/builtins.ts'
import { wrapFunction, type AnyFunction } from './wrap-function.ts'

export type AroundTest = (run: () => Promise<void>, task: vitest.Task) => Promise<void>

/** A hook may wait for other tests in a page, and each of those has a time limit of its own. */
const NO_TIME_LIMIT = 0

/**
 * Puts `aroundTest` around each test of the file and its hooks, and calls `afterFile` last of all.
 * An `afterAll` would be last only under the default `sequence.hooks`.
 */
export function surroundTests(aroundTest: AroundTest, afterFile: () => Promise<void>): void {
  const { aroundAll, aroundEach } = vitest
  if (!aroundAll || !aroundEach) return surroundWithOlderHooks(aroundTest, afterFile)
  aroundEach((run, { task }) => aroundTest(run, task), NO_TIME_LIMIT)
  aroundAll((run) => run().finally(afterFile), NO_TIME_LIMIT)
}

/** What `vitest/suite` offers before Vitest 4.1. */
interface SuiteTools {
  getFn(test: vitest.Task): AnyFunction | undefined
  setFn(test: vitest.Task, fn: AnyFunction): void
  getHooks(suite: vitest.Task): Record<'beforeEach' | 'afterEach', AnyFunction[]>
}

/** A test that `aroundTest` has been called for. */
interface OpenTest {
  /** Resolves once `aroundTest` lets the test run. */
  readonly entered: Promise<void>
  /** Calls a function in the async context that `aroundTest` has given the test. */
  readonly inContext: (call: () => unknown) => unknown
  close(): Promise<void>
}

/** Before Vitest 4.1 no hook goes around a test, so the test and its hooks are wrapped one by one. */
function surroundWithOlderHooks(aroundTest: AroundTest, afterFile: () => Promise<void>): void {
  const open = new Map<vitest.Task, OpenTest>()

  /** Whichever hook of a test runs first opens it. */
  function openTest(context: vitest.TestContext): OpenTest {
    const { task } = context
    if (!open.has(task)) {
      open.set(task, begin(aroundTest, task))
      // These run after every `afterEach`, the first to be added last.
      context.onTestFinished(() => {
        const test = open.get(task)
        open.delete(task)
        return test?.close()
      }, NO_TIME_LIMIT)
    }
    return open.get(task)!
  }

  function wrapTasks(tools: SuiteTools, task: vitest.Task): void {
    const bind = (fn: AnyFunction, contextOf: (args: unknown[]) => unknown): AnyFunction =>
      wrapFunction(fn, (call, args) =>
        openTest(contextOf(args) as vitest.TestContext).inContext(() => call(...args)),
      )
    const fn = task.tasks ? undefined : tools.getFn(task)
    if (fn)
      tools.setFn(
        task,
        bind(fn, () => task.context),
      )
    if (!task.tasks) return
    const hooks = tools.getHooks(task)
    for (const list of [hooks.beforeEach, hooks.afterEach]) {
      list.splice(0, list.length, ...list.map((hook) => bind(hook, ([context]) => context)))
    }
    for (const child of task.tasks) wrapTasks(tools, child)
  }

  vitest.beforeAll(async (file) => {
    // A page has no async context to give.
    if (hasBuiltins()) wrapTasks(await importSuiteTools(), file)
    // It is called after every `afterAll`.
    return afterFile
  })
  // The context is taken apart, because Vitest reads this parameter to find the fixtures in use.
  vitest.beforeEach(async ({ task }) => void (await openTest(task.context).entered), NO_TIME_LIMIT)
}

function begin(aroundTest: AroundTest, task: vitest.Task): OpenTest {
  let inContext: OpenTest['inContext'] = (call) => call()
  let finish: () => void
  let enter: () => void
  const finished = new Promise<void>((resolve) => (finish = resolve))
  const entered = new Promise<void>((resolve) => (enter = resolve))
  // In Node this calls back at once. In a page the test first waits for its turn.
  const ended = aroundTest(() => {
    if (hasBuiltins()) inContext = builtin('async_hooks').AsyncLocalStorage.snapshot()
    enter()
    return finished
  }, task)
  return {
    entered,
    inContext,
    close(): Promise<void> {
      finish()
      return ended
    },
  }
}

async function importSuiteTools(): Promise<SuiteTools> {
  // In a variable, or Vite would fail to resolve it in the versions of Vitest that have dropped it.
  const specifier = ['vitest', 'suite'].join('/')
  let cause: unknown
  const tools: Partial<SuiteTools> = await import(/* @vite-ignore */ specifier).catch((error) => {
    cause = error
    return {}
  })
  if (tools.getFn && tools.setFn && tools.getHooks) return tools as SuiteTools
  throw new StandinError(
    'ERR_STANDIN_BROKEN_HOOK',
    'setupMocks() cannot give each test a scope in this Vitest, which has neither aroundEach() nor the functions of "vitest/suite". Use Vitest 3 or later, upgrade standin, or call setupServer() from "standin/node" in hooks of your own.',
    { cause },
  )
}
