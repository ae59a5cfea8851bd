// The two ends of a WebSocket connection, as handlers and listeners are given them.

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
