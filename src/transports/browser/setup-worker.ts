import { StandinError } from '../../core/base/errors.ts'
import { logError, warn } from '../../core/base/log.ts'
import { CookieJar } from '../../core/cookies/cookie-jar.ts'
import type { Mock, MockedRequest } from '../../core/dispatch/mock.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import type { HandlerArgument } from '../../core/handlers/handler-list.ts'
import { routeOf } from '../../core/handlers/route.ts'
import { unansweredIn } from '../../core/holding/holds.ts'
import { createMock } from '../../core/mock/create-mock.ts'
import { createMockApi, type MockApi } from '../../core/mock/mock-api.ts'
import { toSettings } from '../../core/mock/options.ts'
import { handlersOf } from '../../core/scope/handler-set.ts'
import { noteStarted } from '../../core/state/current-mock.ts'
import { localCookieStorage } from './local-cookie-storage.ts'
import { pageNetwork } from './page-network.ts'
import { toPageOptions, type StartOptions } from './start-options.ts'

export interface SetupWorker extends MockApi {
  /** 1 while it is mocking, otherwise 0. */
  readonly readyState: 0 | 1
  /**
   * Starts mocking. Calls of `fetch` and XHR are held from now until it resolves.
   * It gives no registration where requests are mocked without a Service Worker.
   */
  start(options?: StartOptions): Promise<ServiceWorkerRegistration | undefined>
  /** Stops mocking at once. Requests that were already made are still answered. */
  stop(): Promise<void>
}

/**
 * Mocks the requests of this page, and of its frames and workers.
 * @example
 * const worker = setupWorker(...handlers)
 * await worker.start()
 */
export function setupWorker(...handlers: HandlerArgument[]): SetupWorker
// `Parameters` reads the last signature, so that one is msw's.
/**
 * Mocks the requests of this page, and of its frames and workers.
 * @example
 * const worker = setupWorker(...handlers)
 * await worker.start()
 */
export function setupWorker(...handlers: AnyHandler[]): SetupWorker
export function setupWorker(...handlers: HandlerArgument[]): SetupWorker {
  if (typeof document === 'undefined') {
    throw new StandinError(
      'ERR_STANDIN_WRONG_RUNTIME',
      'setupWorker() needs a browser page. In Node, use setupServer() from "standin/node"; in React Native, from "standin/native".',
    )
  }
  return workerOf(createMock('setupWorker', handlers, new CookieJar(localCookieStorage())))
}

export function workerOf(mock: Mock): SetupWorker {
  const network = pageNetwork()
  mock.arrivals = () => network.arrivals(() => unansweredIn(mock.scope()))
  // Vitest's browser mode sends each keystroke from another process.
  mock.patience = 100
  mock.crashStatusText = 'Request Handler Error'
  let isAnnounced = false
  let started: ReturnType<SetupWorker['start']> | undefined
  let stopped = Promise.resolve()

  async function start(options?: StartOptions): ReturnType<SetupWorker['start']> {
    const pageOptions = toPageOptions(options)
    if (started) {
      if (options) warn('start() ignored its options: the worker is running. Call stop() first.')
      return started
    }
    mock.settings = toSettings(options)
    mock.onMocked = pageOptions.quiet ? undefined : printMocked
    mock.whenStopped.add(noteStarted(mock))
    const attempt = (started = network.add(mock, pageOptions))
    try {
      const registration = await attempt
      if (!pageOptions.quiet && started === attempt) {
        console.info('[standin] Mocking enabled.')
        isAnnounced = true
      }
      return registration
    } catch (error) {
      if (started === attempt) await stop()
      throw error
    }
  }

  function stop(): Promise<void> {
    if (started)
      stopped = network
        .remove(mock)
        .then(() => (started ? undefined : handlersOf(mock.scope()).dispose()))
    started = undefined
    for (const callback of mock.whenStopped) callback()
    mock.whenStopped.clear()
    if (isAnnounced) console.info('[standin] Mocking disabled.')
    isAnnounced = false
    return stopped
  }

  return {
    ...createMockApi(mock, () => network.onHandlersChanged()),
    start,
    stop,
    get readyState(): 0 | 1 {
      return started ? 1 : 0
    },
  }
}

async function printMocked({ handler, ...exchange }: MockedRequest): Promise<void> {
  try {
    await (routeOf(handler)?.log?.(exchange) ?? handler.log(exchange))
  } catch (error) {
    logError(`The handler ${handler.info?.header} threw while logging a request.`, error)
  }
}
