import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import { createMock, type Mock } from '../../core/mock.ts'

/**
 * A mock whose cookies end with its page. A worker's stored jar would be shared by the test files
 * and the framed stories that run side by side, and each one's `reset()` would empty it for all.
 */
export function createPageMock(caller: string, handlers: readonly AnyHandler[]): Mock {
  const mock = createMock(caller, handlers)
  // The next page could not tell those in `document.cookie` from the app's own.
  addEventListener('pagehide', () => mock.scope().jar.replaceWith(undefined))
  return mock
}
