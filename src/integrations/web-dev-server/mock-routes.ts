import { StandinError } from '../../core/base/errors.ts'
import { WORKER } from '../../core/base/symbols.ts'
import { toHandlers, type HandlerList } from '../../core/handlers/handler-list.ts'
import { workerOf, type SetupWorker } from '../../transports/browser/setup-worker.ts'
import type { StartOptions } from '../../transports/browser/start-options.ts'
import { WORKER_FILE } from '../../transports/service-worker/protocol.ts'
import { createPageMock } from '../shared/page-mock.ts'

/** The worker that `registerMockRoutes()` uses. Start it yourself first to give it options. */
export function getWorker(): SetupWorker {
  return ((globalThis as { [WORKER]?: SetupWorker })[WORKER] ??= createWorker())
}

/**
 * Replaces the page's mocks, and starts the worker if it is not running.
 * `fetch` and XHR are mocked at once, and other requests once it has resolved.
 */
export function registerMockRoutes(...mocks: HandlerList[]): Promise<void> {
  // Not in an async function, so that a mistake throws in a test that does not await this.
  const handlers = toHandlers('registerMockRoutes', mocks)
  const worker = getWorker()
  worker.reset()
  worker.use(...handlers)
  return worker.start().then(() => {})
}

/** Its defaults hold whoever starts it, so that giving one option does not lose the worker file. */
function createWorker(): SetupWorker {
  if (typeof document === 'undefined') {
    throw new StandinError(
      'ERR_STANDIN_WRONG_RUNTIME',
      'registerMockRoutes() and getWorker() need a browser page. In Node, give the same mocks to setupServer() from "standin/node".',
    )
  }
  const worker = workerOf(createPageMock('registerMockRoutes', []))
  const { start } = worker
  worker.start = async (options?: StartOptions): ReturnType<SetupWorker['start']> => {
    if (isSwitchedOff()) return undefined
    if (worker.readyState) return start(options)
    const serviceWorker = { url: WORKER_FILE, ...options?.serviceWorker }
    return start({ quiet: true, ...options, serviceWorker })
  }
  return worker
}

function isSwitchedOff(): boolean {
  return new URLSearchParams(location.search).has('bypass-sw')
}
