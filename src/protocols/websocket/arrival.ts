import { stackOf } from '../../core/base/errors.ts'
import { logError } from '../../core/base/log.ts'
import { HOST, MATCHES_OPERATIONS, MEMBERSHIP } from '../../core/base/symbols.ts'
import { dispatch } from '../../core/dispatch/dispatch.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { applyStrategies } from '../../core/dispatch/unhandled.ts'
import { Exchange } from '../../core/exchange/exchange.ts'
import type { IncomingRequest } from '../../core/exchange/incoming-request.ts'
import type { Verdict } from '../../core/exchange/network.ts'
import { answersRequests, declaredAt, type AnyHandler } from '../../core/handlers/any-handler.ts'
import {
  socketFallbacksOf,
  type ConnectionHandler,
} from '../../core/handlers/connection-handler.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { splitUrl } from '../../core/http/url.ts'
import type { Outcome } from '../../core/journal/journal-entry.ts'
import { journalOf } from '../../core/journal/journal.ts'
import { Recording } from '../../core/journal/recording.ts'
import type { PathParams } from '../../core/routing/path-params.ts'
import { connectionsOf } from '../../core/scope/connections.ts'
import { failuresOf } from '../../core/scope/failures.ts'
import { handlersOf } from '../../core/scope/handler-set.ts'
import type { Scope } from '../../core/scope/scope.ts'
import type { Connection } from './connection.ts'
import type { ConnectionHost, HostedContext } from './host.ts'
import type { ScopedContext } from './link-clients.ts'
import { NORMAL_CLOSURE } from './peer.ts'
import { toHttpUrl, toSocketUrl } from './socket-url.ts'

/** By these Vite's client asks for hot updates, and for whether the server is back. */
const VITES_PROTOCOLS: ReadonlySet<string | undefined> = new Set(['vite-hmr', 'vite-ping'])

/** The handlers that match a connection. All of them get it. */
export interface Takers {
  readonly mock: Mock
  readonly handlers: readonly [ConnectionHandler, ...ConnectionHandler[]]
  /** Those of the first handler. */
  readonly params: PathParams
}

/** The mocks that look at a URL at all. `only` and `except` may spell it with either scheme. */
export function mocksCovering(mocks: readonly Mock[], url: string): Mock[] {
  const [asSocket, asHttp] = [splitUrl(toSocketUrl(url)), splitUrl(toHttpUrl(url))]
  return mocks.filter(({ settings }) => settings.covers(asSocket, asHttp))
}

/** Whether a handler is declared for a URL. It runs no listener. */
export function hasSocketHandler(mock: Mock, url: URL): boolean {
  if (mocksCovering([mock], url.href).length === 0) return false
  const all = handlersOf(mock.scope()).list()
  const args = { url, resolutionContext: { baseUrl: mock.settings.base } }
  const takers = [...all.filter(takesConnections), ...socketFallbacksOf(all)]
  return takers.some((handler) => handler.parse(args).match.matches)
}

/** Whether a connection is a dev server's own, and so no request of the app. */
export function isDevServers(url: URL, protocols: string | string[] | undefined): boolean {
  const isVites = [protocols].flat().some((name) => VITES_PROTOCOLS.has(name))
  return isVites || url.pathname.startsWith('/__standin/')
}

/** One connection on its way through the mocks, whichever transport it came by. */
export class Arrival {
  readonly exchange: Exchange
  readonly #mocks: readonly Mock[]
  readonly #connection: Connection
  readonly #asked: Mock[] = []
  #recording: Recording | undefined
  #culprit = 'An event listener, ws.onUpgrade or the callback for unhandled requests'

  /** `mocks` are those that cover the connection, and `handshake` is the request that opens it. */
  constructor(mocks: readonly Mock[], connection: Connection, handshake: IncomingRequest) {
    const { handles } = connection
    const { origin, pathname, href } = handles.client.url
    const path = JSON.stringify(origin + redactUrl(pathname).replace(/[:*+(){}]/g, '\\$&'))
    const webSocket = {
      connection: handles,
      subject: `the WebSocket connection to ${redactUrl(splitUrl(href).href)}`,
      advice: `Add a handler: ws.link(${path}).addEventListener("connection", listener). To allow the connection, call server.connect() in it.`,
    }
    this.#mocks = mocks
    this.#connection = connection
    this.exchange = new Exchange(Object.assign(handshake, { webSocket }), (request) =>
      dispatch(mocks, request),
    )
    connection.onError = (error) => this.reportError(error)
  }

  /** Asks the mocks in order, the newest first, until one has handlers for the connection. */
  findTakers(): Takers | undefined {
    const { url, protocols } = this.#event()
    for (const mock of this.#mocks) {
      const args = { url, resolutionContext: { baseUrl: mock.settings.base } }
      const takes = (handler: ConnectionHandler): boolean =>
        handler.predicate({ url, protocols, parsedResult: handler.parse(args) })
      this.#asked.push(mock)
      // msw 2 and msw 3 have different names for it.
      mock.events.emit('connection', () => this.#event())
      mock.events.emit('websocket:connection', () => this.#event())
      const all = handlersOf(mock.scope()).list()
      const [first = socketFallbacksOf(all).find(takes), ...others] = all
        .filter(takesConnections)
        .filter(takes)
      if (!first) continue
      return { mock, handlers: [first, ...others], params: first.parse(args).match.params ?? {} }
    }
    return undefined
  }

  /** Gives the connection to its handlers, and opens it. */
  async accept({ mock, handlers }: Takers): Promise<void> {
    const { handles } = this.#connection
    const scope = mock.scope()
    const context: ScopedContext & HostedContext = {
      [HOST]: this.#hostOf(scope),
      baseUrl: mock.settings.base,
      events: { emit: (event) => mock.events.emit(event.type as never, () => event as never) },
      [MEMBERSHIP]: {
        isInScope: () => mock.scope().isWithin(scope) || scope.isWithin(mock.scope()),
        whenOver: (leave) => {
          mock.whenStopped.add(leave)
          this.#connection.whenClosed(() => mock.whenStopped.delete(leave) && leave())
        },
      },
    }
    for (const handler of handlers) {
      if (!(MATCHES_OPERATIONS in handler))
        handlersOf(scope).usages.noteMatch(handler, this.exchange)
    }
    const close = (): void => handles.client.close(NORMAL_CLOSURE, 'The mocks were reset.')
    connectionsOf(scope).add(close)
    this.#connection.whenClosed(() => connectionsOf(scope).delete(close))
    const recording = this.#record([mock], 'mocked')
    recording.frames = []
    this.#connection.onFrame = (from, data) => recording.addFrame(from, data)
    void recording.conclude({ type: 'respond', response: new HttpResponse(null, { status: 101 }) })
    if (mock.onMocked) handlers[0].log?.(handles)
    for (const handler of handlers) {
      this.#culprit = `A WebSocket handler${declaredAt(handler.callFrame, ',')}`
      await handler.run(handles, context)
    }
    this.#connection.open()
  }

  /** Applies the strategies for a miss. Gives the error to refuse the connection with, if any. */
  async miss(): Promise<Error | undefined> {
    const { url, protocols } = this.#event()
    if (isDevServers(url, protocols)) return undefined
    let diagnosis: string | undefined
    const error = await applyStrategies(this.#asked, this.exchange, (words) => (diagnosis = words))
    const recording = Object.assign(this.#record(this.#asked, 'unhandled'), { diagnosis })
    // Whether refused or let through, there is no response to wait for.
    void recording.conclude({ type: 'fail', error })
    return error
  }

  /** Lets request handlers answer the handshake. If none does, it is a miss. */
  dispatchHandshake(): Promise<Verdict> {
    // `dispatch` would ask again whether they cover it, knowing only the `http:` spelling.
    const covering = this.#mocks.map((mock) => ({
      ...mock,
      settings: { ...mock.settings, covers: () => true },
    }))
    return dispatch(covering, this.exchange.incoming)
  }

  /** Ends the connection, because one of the steps above threw. */
  crash(error: unknown): void {
    const message = `${this.#culprit} threw on ${redactUrl(this.#event().url.href)}, so the connection failed.`
    if (this.#recording) Object.assign(this.#recording, { outcome: 'error', error })
    this.#reportException(this.#asked.at(-1)?.scope(), message, error)
    this.#connection.crash(error)
  }

  reportError(error: unknown): void {
    for (const { events } of this.#asked) {
      events.emit('websocket:error', () => ({ ...this.#event(), error }))
    }
  }

  #record(mocks: readonly Mock[], outcome: Outcome): Recording {
    const recording = (this.#recording = new Recording(this.exchange))
    recording.outcome = outcome
    for (const mock of mocks) journalOf(mock.scope()).add(recording, mock.settings.journal)
    return recording
  }

  #reportException(scope: Scope | undefined, message: string, error: unknown): void {
    const { exchange } = this
    logError(message, error)
    if (scope) failuresOf(scope).add({ message: `${message}\n${stackOf(error)}`, cause: error })
    this.#asked.at(-1)?.events.emit('unhandledException', () => ({
      ...this.#event(),
      request: exchange.request,
      requestId: exchange.id,
      error: error as Error,
    }))
  }

  #hostOf(scope: Scope): ConnectionHost {
    const { incoming, network } = this.exchange
    return {
      scope,
      noteMatch: (handler) => handlersOf(scope).usages.noteMatch(handler, this.exchange),
      handshake: () => this.exchange.request,
      miss: async (explanation) => {
        const webSocket = { connection: this.#connection.handles, ...explanation }
        const { method, url } = incoming
        const header = (name: string): string | null => incoming.header(name)
        const createRequest = (): Request => incoming.createRequest()
        const operation = { method, url, header, createRequest, webSocket }
        return applyStrategies(this.#asked, new Exchange(operation, network))
      },
      reportException: (message, error) => this.#reportException(scope, message, error),
    }
  }

  #event(): { url: URL; protocols: string | string[] | undefined } {
    const { client, info } = this.#connection.handles
    return { url: client.url, protocols: info.protocols }
  }
}

function takesConnections(handler: AnyHandler): handler is ConnectionHandler {
  return !answersRequests(handler)
}
