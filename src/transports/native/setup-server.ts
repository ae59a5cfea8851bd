import { StandinError } from '../../core/base/errors.ts'
import { checkOptions } from '../../core/base/option-check.ts'
import { realmState } from '../../core/base/realm-state.ts'
import { LISTENING } from '../../core/base/symbols.ts'
import { dispatch } from '../../core/dispatch/dispatch.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import type { HandlerArgument } from '../../core/handlers/handler-list.ts'
import { createMock } from '../../core/mock/create-mock.ts'
import { createMockApi, type MockApi } from '../../core/mock/mock-api.ts'
import { SHARED_OPTION_RULES, toSettings, type SharedOptions } from '../../core/mock/options.ts'
import { handlersOf } from '../../core/scope/handler-set.ts'
import { noteStarted } from '../../core/state/current-mock.ts'
import { reportSyncXhr } from '../xhr/sync-xhr.ts'
import { nativeTransport } from './native-transport.ts'

export interface SetupServer extends MockApi {
  /** 1 while it is mocking, otherwise 0. */
  readonly readyState: 0 | 1
  /** Starts mocking `fetch` and `XMLHttpRequest`. */
  listen(options?: SharedOptions): void
  /** Stops mocking. It is safe to call twice. */
  close(): void
}

/** The servers that are listening, newest first, and how to stop the transport that they share. */
interface Listening {
  mocks: readonly Mock[]
  stop?: (() => void) | undefined
}

/**
 * Mocks requests where there is neither Node nor a page: in React Native and at the edge.
 * @example
 * const server = setupServer(...handlers)
 * server.listen({ onUnhandledRequest: 'error' })
 */
export function setupServer(...handlers: HandlerArgument[]): SetupServer
// `Parameters` reads the last signature, so that one is msw's.
/**
 * Mocks requests where there is neither Node nor a page: in React Native and at the edge.
 * @example
 * const server = setupServer(...handlers)
 * server.listen({ onUnhandledRequest: 'error' })
 */
export function setupServer(...handlers: AnyHandler[]): SetupServer
export function setupServer(...handlers: HandlerArgument[]): SetupServer {
  return serverOf(createMock('setupServer', handlers))
}

export function serverOf(mock: Mock): SetupServer {
  const listening = realmState<Listening>(LISTENING, () => ({ mocks: [] }))
  let noteStopped: (() => void) | undefined

  function listen(options?: SharedOptions): void {
    checkOptions('listen()', options, SHARED_OPTION_RULES)
    if (typeof fetch !== 'function') {
      throw new StandinError(
        'ERR_STANDIN_WRONG_RUNTIME',
        'There is no global fetch to mock. In React Native, import "react-native" before calling listen().',
      )
    }
    if (listening.mocks.includes(mock)) {
      throw new StandinError(
        'ERR_STANDIN_ALREADY_LISTENING',
        'This server is already listening. Call close() before calling listen() again.',
      )
    }
    mock.settings = toSettings(options)
    listening.mocks = [mock, ...listening.mocks]
    noteStopped = noteStarted(mock)
    const transport = nativeTransport({
      onSynchronous: (setup) => reportSyncXhr(listening.mocks, setup),
      isListenedTo: () => listening.mocks.some(({ events }) => events.has('response:bypass')),
    })
    listening.stop ??= transport((request) => dispatch(listening.mocks, request))
  }

  function close(): void {
    noteStopped?.()
    if (listening.mocks.includes(mock)) void handlersOf(mock.scope()).dispose()
    listening.mocks = listening.mocks.filter((other) => other !== mock)
    if (listening.mocks.length > 0) return
    listening.stop?.()
    listening.stop = undefined
  }

  return {
    ...createMockApi(mock),
    listen,
    close,
    get readyState(): 0 | 1 {
      return listening.mocks.includes(mock) ? 1 : 0
    },
  }
}
