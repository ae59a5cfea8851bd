import { toHandlers, type HandlerList } from '../../core/handlers/handler-list.ts'
import { setupWorker, type SetupWorker } from '../../transports/browser/setup-worker.ts'
import { WORKER_FILE } from '../../transports/service-worker/protocol.ts'

/** Registered, so that packages which bring their own copy of standin replace each other's mocks. */
const WORKER: unique symbol = Symbol.for('standin.web-dev-server')

/** The worker that `registerMockRoutes()` uses. Start it yourself first to give it options. */
export function getWorker(): SetupWorker {
  return ((globalThis as { [WORKER]?: SetupWorker })[WORKER] ??= setupWorker())
}

/**
 * Replaces the page's mocks, and starts the worker if it is not running.
 * `fetch` and XHR are mocked at once, and other requests once it has resolved.
 */
export function registerMockRoutes(...mocks: HandlerList[]): Promise<void> {
  // Not in an async function, so that a mistake throws in a test that does not await this.
  const handlers = toHandlers('registerMockRoutes', mocks)
  if (isSwitchedOff()) return Promise.resolve()
  const worker = getWorker()
  worker.reset()
  worker.use(...handlers)
  const defaults = { quiet: true, serviceWorker: { url: WORKER_FILE } }
  return worker.start(worker.readyState ? undefined : defaults).then(() => {})
}

function isSwitchedOff(): boolean {
  return new URLSearchParams(globalThis.location?.search).has('bypass-sw')
}
