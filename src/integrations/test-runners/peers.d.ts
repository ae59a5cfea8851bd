// The little that is used of the runners. They are optional peers, too heavy to install for types.

declare module 'vitest' {
  /** A test, or with `tasks` a file or a `describe`. */
  export interface Task {
    readonly name: string
    readonly concurrent?: boolean
    readonly context: TestContext
    readonly tasks?: readonly Task[]
  }
  export interface TestContext {
    readonly task: Task
    onTestFinished(hook: () => unknown, timeout: number): void
  }
  type AroundHook<Context> = (
    hook: (run: () => Promise<void>, context: Context) => Promise<void>,
    timeout: number,
  ) => void
  /** Since Vitest 4.1. */
  export const aroundEach: AroundHook<TestContext> | undefined
  /** Since Vitest 4.1. */
  export const aroundAll: AroundHook<unknown> | undefined
  /** The hook is given the file only before Vitest 4.1. */
  export function beforeAll(hook: (file: Task) => unknown): void
  export function beforeEach(hook: (context: TestContext) => unknown, timeout: number): void
  export const expect: { extend(matchers: object): void; getState(): { testPath?: string } }
}

declare module '@jest/globals' {
  export function beforeAll(hook: () => unknown): void
  export function beforeEach(hook: () => unknown): void
  export function afterEach(hook: () => unknown): void
  export function afterAll(hook: () => unknown): void
  export const expect: { extend(matchers: object): void }
}

declare module 'expect' {}
