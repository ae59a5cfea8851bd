import { StandinError } from '../../core/base/errors.ts'
import { checkOptions } from '../../core/base/option-check.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import type { HandlerArgument } from '../../core/handlers/handler-list.ts'
import { createMock } from '../../core/mock/create-mock.ts'
import { createMockApi, type MockApi } from '../../core/mock/mock-api.ts'
import { SHARED_OPTION_RULES, toSettings, type SharedOptions } from '../../core/mock/options.ts'
import { handlersOf } from '../../core/scope/handler-set.ts'
import { createBoundary, type Boundary } from './boundary.ts'
import { hasBuiltins } from './builtins.ts'
import { intercept } from './interception.ts'
import { createPorts, sparingOwnPorts, type Port, type ServeOptions } from './ports.ts'
import { allowsSecondListen } from './second-listen.ts'
import { createSharing, notListening, type SharedProcessOptions, type Sharing } from './sharing.ts'

export interface ListenOptions extends SharedOptions {}

export interface SetupServer extends MockApi {
  /** 1 while it is mocking, otherwise 0. */
  readonly readyState: 0 | 1
  /** Starts intercepting this process's requests. No port is opened. */
  listen(options?: ListenOptions): void
  /** Stops intercepting. Requests already under way are left to finish. */
  close(): void
  /**
   * Wraps a function so that each call of it has a scope of its own: the handlers, cookies and
   * `once` state that it starts with are the current ones, and its changes stay inside.
   */
  boundary: Boundary
  /**
   * Gives the options with which a child process or worker thread has its requests answered here,
   * in the scope of the code that calls this.
   */
  share(): Promise<SharedProcessOptions>
  /**
   * Answers on a real port, for phones and programs in other languages, in the scope of the code
   * that calls this. It works with or without `listen()`, and the server's `close()` closes it too.
   */
  serve(options?: ServeOptions): Promise<Port>
}

/**
 * Mocks the requests of a Node process.
 * @example
 * const server = setupServer(...handlers)
 * server.listen({ onUnhandledRequest: 'error' })
 */
export function setupServer(...handlers: HandlerArgument[]): SetupServer
// `Parameters` reads the last signature, so that one is msw's.
/**
 * Mocks the requests of a Node process.
 * @example
 * const server = setupServer(...handlers)
 * server.listen({ onUnhandledRequest: 'error' })
 */
export function setupServer(...handlers: AnyHandler[]): SetupServer
export function setupServer(...handlers: HandlerArgument[]): SetupServer {
  if (!hasBuiltins()) {
    throw new StandinError(
      'ERR_STANDIN_WRONG_RUNTIME',
      'setupServer() from "standin/node" needs Node 20.19 or later. In a browser use setupWorker() from "standin/browser"; in React Native or an edge runtime use "standin/native".',
    )
  }
  return serverOf(createMock('setupServer', handlers))
}

export function serverOf(mock: Mock): SetupServer {
  let stop: (() => void) | undefined
  let sharing: Sharing | undefined
  const ports = createPorts(mock)

  return {
    ...createMockApi(mock),
    boundary: createBoundary(mock),
    share: () => sharing?.share() ?? Promise.reject(notListening()),
    serve: ports.serve,
    get readyState(): 0 | 1 {
      return stop ? 1 : 0
    },
    listen(options?: ListenOptions): void {
      if (stop && !allowsSecondListen()) {
        throw new StandinError(
          'ERR_STANDIN_ALREADY_LISTENING',
          'listen() was called on a server that is already listening. Call close() first, or add handlers with use(). To allow it, as msw did up to 2.12, put "standin": { "allowSecondListen": true } in package.json.',
        )
      }
      // Tutorials pass a port, which means nothing here.
      const given = typeof options === 'number' ? undefined : options
      checkOptions('listen()', given, SHARED_OPTION_RULES)
      mock.settings = sparingOwnPorts(toSettings(given))
      stop ??= intercept(mock)
      sharing ??= createSharing(mock)
    },
    close(): void {
      ports.closeAll()
      if (!stop) return
      stop()
      sharing?.close()
      stop = sharing = undefined
      void handlersOf(mock.scope()).dispose()
    },
  }
}
