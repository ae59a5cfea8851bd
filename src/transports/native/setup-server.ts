import { dispatch } from '../../core/dispatch.ts'
import { StandinError } from '../../core/errors.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import type { HandlerArgument } from '../../core/handlers/handler-list.ts'
import { createMock, createMockApi, type Mock, type MockApi } from '../../core/mock.ts'
import { checkOptions } from '../../core/option-check.ts'
import { SHARED_OPTION_RULES, toSettings, type SharedOptions } from '../../core/settings.ts'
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

/** Registered, so that servers from two copies of standin compose. */
const LISTENING: unique symbol = Symbol.for('standin.native-servers')

/** Mocks requests where there is neither Node nor a page: in React Native and at the edge. */
export function setupServer(...handlers: HandlerArgument[]): SetupServer
// `Parameters` reads the last signature, so that one is msw's.
export function setupServer(...handlers: AnyHandler[]): SetupServer
export function setupServer(...handlers: HandlerArgument[]): SetupServer {
  return serverOf(createMock('setupServer', handlers))
}

export function serverOf(mock: Mock): SetupServer {
  const listening = ((globalThis as { [LISTENING]?: Listening })[LISTENING] ??= { mocks: [] })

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
    const transport = nativeTransport({
      onSynchronous: (setup) => reportSyncXhr(listening.mocks, setup),
      isListenedTo: () => listening.mocks.some(({ events }) => events.has('response:bypass')),
    })
    listening.stop ??= transport((request) => dispatch(listening.mocks, request))
  }

  function close(): void {
    if (listening.mocks.includes(mock)) void mock.scope().dispose()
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
