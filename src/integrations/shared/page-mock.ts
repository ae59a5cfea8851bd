import { jarOf } from '../../core/cookies/cookie-jar.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import { createMock } from '../../core/mock/create-mock.ts'

/**
 * A mock whose cookies end with its page. A worker's stored jar would be shared by the test files
 * and the framed stories that run side by side, and each one's `reset()` would empty it for all.
 */
export function createPageMock(caller: string, handlers: readonly AnyHandler[]): Mock {
  const mock = createMock(caller, handlers)
  // The next page could not tell those in `document.cookie` from the app's own.
  addEventListener('pagehide', () => jarOf(mock.scope()).replaceWith(undefined))
  return mock
}
