// Unused, but with it the build keeps Node's transports in as few files as `standin/node` alone needs.
import '../transports/node/interception.ts'
import type { HandlerList } from '../core/handlers/handler-list.ts'
import type { RequestFilter } from '../core/journal/request-filter.ts'
import type { ContextMock, NetworkOptions } from '../integrations/playwright/mock-context.ts'
import { networkFixture, type AutoFixture } from '../integrations/playwright/network-fixture.ts'
import {
  workerFixture,
  type Config,
  type MockServiceWorker,
} from '../integrations/playwright/page-worker.ts'
import type { WaitingReceivedOptions } from '../integrations/playwright/waiting-matcher.ts'
import { toHar } from '../sources/har/to-har.ts'

export {
  mockContext,
  type ContextMock,
  type MockContextOptions,
  type NetworkOptions,
} from '../integrations/playwright/mock-context.ts'
export {
  createWorker,
  type Config,
  type MockServiceWorker,
} from '../integrations/playwright/page-worker.ts'

declare global {
  namespace PlaywrightTest {
    // The parameters are Playwright's, which a declaration has to repeat.
    // oxlint-disable-next-line no-unused-vars
    interface Matchers<R, T = unknown> {
      /** Waits until a mock has had a matching request, or exactly `times` of them. */
      toHaveReceived(filter?: RequestFilter, options?: WaitingReceivedOptions): Promise<void>
    }
  }
}

/**
 * Gives each test a mock of its own, and fails the test for what `verify()` would throw.
 * @example
 * export const test = base.extend({ network: createNetworkFixture(handlers) })
 */
export function createNetworkFixture(
  handlers: HandlerList = [],
  options?: NetworkOptions,
): AutoFixture<ContextMock> {
  return networkFixture(toHar, handlers, options)
}

/** `playwright-msw`'s fixture, which mocks one page. */
export function createWorkerFixture(
  handlers: HandlerList = [],
  config: Config = {},
): AutoFixture<MockServiceWorker> {
  return workerFixture(toHar, handlers, config)
}
