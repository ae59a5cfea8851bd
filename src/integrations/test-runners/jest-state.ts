// Jest's hooks are not enough for setupMocks(): none can wrap a test, and those of a set-up file
// run before the `afterEach` and `afterAll` of the test file. So it edits the tree of tests and
// hooks that jest-circus keeps. Jest does not document that tree, so every edit is checked.
import { StandinError } from '../../core/base/errors.ts'

export interface Runnable {
  fn: (...args: unknown[]) => unknown
}

export interface Hook extends Runnable {
  readonly type: string
}

export interface Test extends Runnable {
  readonly type: 'test'
  readonly name: string
  readonly concurrent?: boolean
  readonly errors: unknown[]
}

export interface Block {
  readonly type: 'describeBlock'
  readonly children: ReadonlyArray<Block | Test>
  readonly hooks: Hook[]
}

export interface JestState {
  readonly rootDescribeBlock: Block
  readonly currentDescribeBlock: Block
  readonly currentlyRunningTest: Test | null
}

export function unsupportedJest(problem: string): StandinError {
  return new StandinError(
    'ERR_STANDIN_BROKEN_HOOK',
    `setupMocks() cannot follow the tests of this Jest: ${problem}. It works in a test file or a file of setupFilesAfterEnv, with the default test runner of Jest 29 and 30. Call it there, upgrade standin, or call setupServer() from "standin/node" in hooks of your own.`,
  )
}

export function findJestState(): JestState {
  const key = Object.getOwnPropertySymbols(globalThis).find(
    ({ description }) => description === 'JEST_STATE_SYMBOL',
  )
  const state = key && (Reflect.get(globalThis, key) as Partial<JestState> | undefined)
  const blocks = [state?.rootDescribeBlock, state?.currentDescribeBlock]
  if (blocks.every((block) => Array.isArray(block?.hooks) && Array.isArray(block.children))) {
    return state as JestState
  }
  throw unsupportedJest('its list of tests was not found')
}

/** Moves the hooks that `declare` adds ahead of all others in the file. */
export function declareFirst(state: JestState, declare: () => void): void {
  state.rootDescribeBlock.hooks.unshift(...takeHooks(state, declare))
}

/** Keeps the hooks that `declare` adds behind all others in the file, even those declared later. */
export function declareLast(state: JestState, declare: () => void): void {
  const { hooks } = state.rootDescribeBlock
  const last = takeHooks(state, declare)
  hooks.push(...last)
  hooks.push = (...later: Hook[]): number => {
    hooks.splice(hooks.indexOf(last[0]!), 0, ...later)
    return hooks.length
  }
}

function takeHooks({ currentDescribeBlock: { hooks } }: JestState, declare: () => void): Hook[] {
  const earlier = new Set(hooks)
  declare()
  const added = hooks.filter((hook) => !earlier.has(hook))
  if (added.length === 0) throw unsupportedJest('a new hook did not appear in its list')
  return hooks.splice(hooks.indexOf(added[0]!), added.length)
}

/** The block and all those inside it. */
export function blocksIn(block: Block): Block[] {
  return [block, ...block.children.flatMap((it) => (it.type === 'test' ? [] : blocksIn(it)))]
}

/**
 * Calls `listener` when the file has run. Unlike `afterAll`, it does so even if every test was
 * skipped: Jest's last step is to read this field, to put the process's error handlers back.
 */
export function onTeardown(state: JestState, listener: () => void): void {
  const field = 'originalGlobalErrorHandlers'
  const before = Object.getOwnPropertyDescriptor(state, field)
  let value: unknown = before?.value
  Object.defineProperty(state, field, {
    configurable: true,
    set: before?.set ?? ((next: unknown) => void (value = next)),
    get(): unknown {
      listener()
      return before?.get ? before.get() : value
    },
  })
}
