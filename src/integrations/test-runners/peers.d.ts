// The little that is used of the runners. They are optional peers, too heavy to install for types.

declare module 'vitest' {
  interface Task {
    readonly name: string
    readonly concurrent?: boolean
  }
  /** Since Vitest 4.1. */
  export const aroundEach:
    | ((
        hook: (runTest: () => Promise<void>, context: { task: Task }) => Promise<void>,
        timeout: number,
      ) => void)
    | undefined
  export function beforeAll(hook: () => unknown): void
  export function afterAll(hook: () => unknown): void
  export const expect: { extend(matchers: object): void }
}

declare module '@jest/globals' {
  export const expect: { extend(matchers: object): void }
}

declare module 'expect' {}

declare module 'jest-circus' {
  export interface Runnable {
    fn: (...args: unknown[]) => unknown
  }
  export interface Test extends Runnable {
    readonly name: string
    readonly concurrent: boolean
    readonly errors: unknown[]
  }
  export type Event =
    | { name: 'test_started' | 'test_done'; test: Test }
    | { name: 'hook_start'; hook: Runnable & { type: string } }
    | { name: 'run_finish' }
  /** Since Jest 30. */
  export const addEventHandler:
    | ((handler: (event: Event, state: { unhandledErrors: unknown[] }) => Promise<void>) => void)
    | undefined
}
