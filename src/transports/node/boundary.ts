import type { AsyncLocalStorage } from 'node:async_hooks'
import type { Mock } from '../../core/dispatch/mock.ts'
import type { Scope } from '../../core/scope/scope.ts'
import { builtin } from './builtins.ts'

export type Boundary = <Args extends unknown[], Result>(
  callback: (...args: Args) => Result,
) => (...args: Args) => Result

/** One for all servers: before Node 24, each storage in use slows every promise for good. */
let storage: AsyncLocalStorage<ReadonlyMap<Mock, Scope>> | undefined

/** Makes a mock's scope follow the async context. */
export function createBoundary(mock: Mock): Boundary {
  const outside = mock.scope
  mock.scope = () => storage?.getStore()?.get(mock) ?? outside()
  mock.runIn = (scope, callback) => runInScope(mock, scope, callback)

  return <Args extends unknown[], Result>(callback: (...args: Args) => Result) =>
    function (this: unknown, ...args: Args): Result {
      return runInScope(mock, mock.scope().fork(), () => callback.apply(this, args))
    }
}

/** The scope holds for `callback` and for all that it starts. */
export function runInScope<Result>(mock: Mock, scope: Scope, callback: () => Result): Result {
  storage ??= new (builtin('async_hooks').AsyncLocalStorage)()
  return storage.run(new Map(storage.getStore()).set(mock, scope), callback)
}
