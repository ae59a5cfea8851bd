import { messageOf } from '../../core/base/errors.ts'
import type { ConnectionHandles, WebSocketData } from '../../core/exchange/connection-handles.ts'
import { ClientEndpoint } from './client-endpoint.ts'
import { valuesOf, type WebSocketExtensionResult } from './extension.ts'
import { INTERNAL_ERROR, type ClientPeer, type Closure, type Peer } from './peer.ts'
import { ServerEndpoint } from './server-endpoint.ts'
import { closeEvent } from './socket-events.ts'

/** One intercepted connection. It joins a transport's client to the handles that handlers get. */
export class Connection {
  readonly handles: ConnectionHandles
  /** Hears of each error that the client is told of. */
  onError: ((error: unknown) => void) | undefined
  /** Hears of each message that the client sends or is sent. */
  onFrame: ((from: 'client' | 'server', data: WebSocketData) => void) | undefined
  readonly #peer: ClientPeer
  readonly #client: ClientEndpoint
  readonly #server: ServerEndpoint
  /** What handlers sent before the connection opened. Undefined once it has. */
  #early: WebSocketData[] | undefined = []
  /** What listeners do to the client while they hear of a real server's message. */
  #reactions: Array<() => void> | undefined
  #closure: Closure | undefined
  /** Undefined once they have been called. */
  #closeWatchers: Array<() => void> | undefined = []

  constructor(url: URL, protocols: string | string[] | undefined, peer: ClientPeer) {
    const toClient: Peer = {
      socket: peer.socket,
      send: (data) => this.#send(data),
      close: (closure) => this.#close(closure),
    }
    const handles = (): ConnectionHandles => this.handles
    this.#peer = peer
    this.#client = new ClientEndpoint(url, toClient, handles)
    this.#server = new ServerEndpoint(
      {
        ...toClient,
        relay: (data, tellListeners) => this.#relay(data, tellListeners),
        dial: (listener) => peer.dial(listener),
        signalError: (error) => this.#signalError(error),
      },
      handles,
    )
    this.handles = { client: this.#client, server: this.#server, info: { protocols } }
  }

  /** Call it once the handlers have had the connection. */
  open(): void {
    const early = this.#early ?? []
    const closure = this.#closure
    const greeting = this.#speakForServer((client) => client.extension?.connect?.(this.handles))
    // Even if a handler has closed it already: a close code needs a connection to travel on.
    this.#peer.open()
    for (const data of [...greeting, ...early]) this.#deliver(data)
    this.#early = undefined
    if (closure) this.#peer.close(closure)
    else this.#client.emit(new Event('open'))
  }

  /** Ends it as a server whose code threw would. */
  crash(error: unknown): void {
    this.#early = undefined
    this.#signalError(error)
    this.#closure = { code: INTERNAL_ERROR, reason: messageOf(error), wasClean: false }
    this.#peer.close(this.#closure)
  }

  whenClosed(watcher: () => void): void {
    if (this.#closeWatchers) this.#closeWatchers.push(watcher)
    else watcher()
  }

  onMessage(data: WebSocketData): void {
    if (this.#closure) return
    this.onFrame?.('client', data)
    // Asked first: a listener that connects now decides by itself what the server gets.
    const wasConnected = this.#server.isConnected
    const replies = this.#speakForServer((client) =>
      client.extension?.receive?.(data, this.handles),
    )
    for (const reply of replies) this.#send(reply)
    if (this.#client.emitMessages(data) && wasConnected) this.#server.forward(data)
  }

  /** The real server gets `closure`, and the handlers `heard`. */
  onClose(closure: Closure, heard: Closure = closure): void {
    this.#closure ??= closure
    for (const watcher of this.#closeWatchers ?? []) watcher()
    this.#closeWatchers = undefined
    this.#client.emit(closeEvent(heard))
    this.#server.onClientClosed(closure)
  }

  #speakForServer(
    speak: (client: ClientEndpoint) => WebSocketExtensionResult<WebSocketData>,
  ): WebSocketData[] {
    return this.#server.isConnected ? [] : valuesOf(speak(this.#client))
  }

  #relay(data: WebSocketData, tellListeners: () => boolean): void {
    const reactions = (this.#reactions = [] as Array<() => void>)
    try {
      if (tellListeners()) reactions.unshift(() => this.#send(data))
    } finally {
      this.#reactions = undefined
      for (const react of reactions) react()
    }
  }

  #send(data: WebSocketData): void {
    if (this.#reactions) return void this.#reactions.push(() => this.#send(data))
    if (this.#closure) return
    if (this.#early) this.#early.push(data)
    else this.#deliver(data)
  }

  #deliver(data: WebSocketData): void {
    this.onFrame?.('server', data)
    this.#peer.send(data)
  }

  #close(closure: Closure): void {
    if (this.#reactions) return void this.#reactions.push(() => this.#close(closure))
    if (this.#closure) return
    this.#closure = closure
    if (!this.#early) this.#peer.close(closure)
  }

  #signalError(error: unknown): void {
    this.#peer.signalError()
    this.onError?.(error)
  }
}
