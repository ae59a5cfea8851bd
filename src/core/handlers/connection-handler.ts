import type { Mock } from '../mock.ts'
import type { Match } from '../routing/match-request-url.ts'

// All that the core knows of WebSocket. The rest is loaded only by those who use `ws`.

export type WebSocketData = string | ArrayBufferLike | Blob | ArrayBufferView

interface Listenable<Events> {
  addEventListener<Type extends keyof Events>(
    type: Type,
    listener: (event: Events[Type]) => void,
    options?: AddEventListenerOptions | boolean,
  ): void
  removeEventListener<Type extends keyof Events>(
    type: Type,
    listener: (event: Events[Type]) => void,
    options?: EventListenerOptions | boolean,
  ): void
}

export interface ClientEvents<Message> {
  open: Event
  message: MessageEvent<Message>
  close: CloseEvent
}

export interface ServerEvents<Message> extends ClientEvents<Message> {
  error: Event
}

/** The application's end of a connection, as a server sees it. */
export interface ClientHandle<Message = WebSocketData> extends Listenable<ClientEvents<Message>> {
  id: string
  url: URL
  /** The application's socket, if it was made by the global `WebSocket` in this page or process. */
  readonly socket?: WebSocket | undefined
  send(data: Message): void
  close(code?: number, reason?: string): void
}

/** The real server. Nothing reaches it before `connect()`. */
export interface ServerHandle<Message = WebSocketData> extends Listenable<ServerEvents<Message>> {
  readonly readyState?: number
  /** The socket to the real server, if the client was made by the global `WebSocket`. */
  readonly socket?: WebSocket | undefined
  /** From now on messages are forwarded both ways, except those whose default is prevented. */
  connect(): void
  send(data: Message): void
  close(): void
}

export interface ConnectionHandles<Message = WebSocketData> {
  client: ClientHandle<Message>
  server: ServerHandle<Message>
  info: { protocols: string | string[] | undefined }
}

export interface ConnectionContext {
  /** What relative paths resolve against, in place of the page's address. */
  baseUrl?: string
  /** Emits a life-cycle event of the server or worker. */
  events?: { emit(event: { type: string }): void }
}

/** Makes a `WebSocket` class whose connections go to the handlers of `mocks`. */
export type SocketClassFactory = (
  Real: typeof WebSocket,
  mocks: () => readonly Mock[],
) => typeof WebSocket

/** A handler brings its transport with it, so that a page without one never loads it. */
export const SOCKET_CLASS: unique symbol = Symbol.for('standin.socket-class')

/** A handler of WebSocket connections. */
export interface ConnectionHandler {
  readonly kind: 'websocket'
  id: string
  callFrame?: string | undefined
  info: { header: string; callFrame?: string; name?: string }
  /** @internal */
  readonly [SOCKET_CLASS]?: SocketClassFactory
  parse(args: { url: string | URL; resolutionContext?: ConnectionContext }): { match: Match }
  predicate(args: {
    url: string | URL
    parsedResult: { match: Match }
    protocols?: ConnectionHandles['info']['protocols']
  }): boolean
  test(url: string | URL, resolutionContext?: ConnectionContext): boolean
  run(connection: ConnectionHandles, resolutionContext?: ConnectionContext): Promise<object | null>
  log(connection: ConnectionHandles): () => void
}

/** On a request handler: what takes, on its behalf, a connection that no other handler takes. */
export const SOCKET_FALLBACK: unique symbol = Symbol.for('standin.socket-fallback')

export function socketFallbacksOf(handlers: readonly object[]): ConnectionHandler[] {
  return handlers.flatMap(
    (it: { [SOCKET_FALLBACK]?: ConnectionHandler }) => it[SOCKET_FALLBACK] ?? [],
  )
}
