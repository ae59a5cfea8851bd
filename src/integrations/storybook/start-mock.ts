import type { Mock } from '../../core/dispatch/mock.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import type { UrlParts } from '../../core/http/url.ts'
import { createMock } from '../../core/mock/create-mock.ts'
import { SHARED_OPTION_RULES } from '../../core/mock/options.ts'
import { workerOf, type SetupWorker } from '../../transports/browser/setup-worker.ts'
import type { StartOptions } from '../../transports/browser/start-options.ts'
import { hasBuiltins } from '../../transports/node/builtins.ts'
import { WORKER_FILE } from '../../transports/service-worker/protocol.ts'
import { createPageMock } from '../shared/page-mock.ts'
import * as native from '../../transports/native/setup-server.ts'
import * as node from '../../transports/node/setup-server.ts'

/** A worker in a browser. A server in React Native, and for portable stories in Node. */
export type StoryMock = SetupWorker | native.SetupServer

export interface StartedMock {
  readonly mock: StoryMock
  readonly started: Promise<unknown>
  /** Resolves once the app has heard how its requests ended. */
  settled(): Promise<void>
  stop(): void
}

/** As paths from the page's folder. */
const STORYBOOKS_FILES: readonly RegExp[] = [
  /^(index|project)\.json$/,
  /^(sb-[\w-]+|services\/(core|addon-[\w-]+))\//,
  /^(storybook-server-channel|__webpack_hmr)$/,
  /\.hot-update\.js(on)?$/,
]

export function startMock(options: StartOptions, handlers: readonly AnyHandler[]): StartedMock {
  if (hasBuiltins() || typeof document === 'undefined') {
    const inside = createMock('initialize', handlers)
    const server = hasBuiltins() ? node.serverOf(inside) : native.serverOf(inside)
    // One preview file serves every runtime, so a worker's options are no mistake here.
    const shared = Object.entries(options).filter(([name]) => name in SHARED_OPTION_RULES)
    server.listen(Object.fromEntries(shared))
    return { mock: server, started: Promise.resolve(), settled: async () => {}, stop: server.close }
  }

  const inside = createPageMock('initialize', handlers)
  const worker = workerOf(inside)
  const started = worker.start({
    ...options,
    // Beside the page, wherever a static build is served from.
    serviceWorker: { url: WORKER_FILE, ...options.serviceWorker },
  })
  spareStorybooksFiles(inside)
  // Each story shows the error.
  started.catch(() => {})
  return {
    mock: worker,
    started,
    settled: async () => inside.arrivals?.(),
    stop: () => void worker.stop(),
  }
}

/** No catch-all handler or strict strategy may touch what Storybook fetches for itself. */
function spareStorybooksFiles(mock: Mock): void {
  const folder = location.origin + location.pathname.replace(/[^/]*$/, '')
  const isSpared = (url: UrlParts | undefined): boolean =>
    url !== undefined &&
    url.address.startsWith(folder) &&
    STORYBOOKS_FILES.some((pattern) => pattern.test(url.address.slice(folder.length)))
  const { settings } = mock
  mock.settings = {
    ...settings,
    covers: (url, alias) => !isSpared(url) && !isSpared(alias) && settings.covers(url, alias),
  }
}
