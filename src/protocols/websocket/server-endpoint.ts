import { StandinError } from '../../core/base/errors.ts'
import type {
  ConnectionHandles,
  ServerHandle,
  WebSocketData,
} from '../../core/exchange/connection-handles.ts'
import { Endpoint } from './endpoint.ts'
import {
  CLOSED,
  CLOSING,
  closure,
  CONNECTING,
  NORMAL_CLOSURE,
  OPEN,
  type ClientPeer,
  type Closure,
  type Peer,
} from './peer.ts'
import { closeEvent } from './socket-events.ts'

/** One connection to the real server. A handler may close it and open another. */
interface Line {
  readonly peer: Peer
  readyState: number
  /** What was sent before it opened. */
  readonly waiting: WebSocketData[]
  /** Set once it is closed from this side. */
  closure?: Closure
}

/** Where what the real server does goes, unless a handler prevents it. */
export type Downstream = Pick<ClientPeer, 'close' | 'dial'> & {
  /** Sends a message on if `tellListeners` allows it, ahead of what those listeners send. */
  relay(data: WebSocketData, tellListeners: () => boolean): void
  signalError(error?: unknown): void
}

/** The `server` that handlers get. */
export class ServerEndpoint extends Endpoint implements ServerHandle {
  readonly #client: Downstream
  #line: Line | undefined
  #isClientGone = false

  constructor(client: Downstream, handles: () => ConnectionHandles) {
    super(handles)
    this.#client = client
  }

  get readyState(): number {
    return this.#line?.readyState ?? CLOSED
  }

  get socket(): WebSocket | undefined {
    return this.#line?.peer.socket
  }

  /** Whether the real server, and not the mock, is what the client is talking to. */
  get isConnected(): boolean {
    return this.readyState <= OPEN
  }

  connect(): void {
    // Several handlers may each ask for it.
    if (this.isConnected || this.#isClientGone) return
    const peer = this.#client.dial({
      onOpen: () => {
        for (const data of line.waiting.splice(0)) peer.send(data)
        if (line.closure) return peer.close(line.closure)
        line.readyState = OPEN
        this.emit(new Event('open'))
      },
      onMessage: (data) => {
        if (!line.closure) this.#client.relay(data, () => this.emitMessages(data))
      },
      onError: (error) => {
        if (line.closure || !this.emit(new Event('error', { cancelable: true }))) return
        this.#client.signalError(error)
      },
      onClose: (received) => {
        line.readyState = CLOSED
        const isForwarded = this.emit(closeEvent(line.closure ?? received, true))
        if (isForwarded && !line.closure) this.#client.close(received)
      },
    })
    const line: Line = (this.#line = { peer, readyState: CONNECTING, waiting: [] })
  }

  send(message: unknown): void {
    this.#checkConnected('server.send()')
    for (const data of this.encode('server.send()', message)) this.forward(data)
  }

  /** The client stays open. */
  close(): void {
    this.#checkConnected('server.close()')
    this.#hangUp(closure(NORMAL_CLOSURE))
  }

  forward(data: WebSocketData): void {
    if (this.readyState === CONNECTING) this.#line!.waiting.push(data)
    else if (this.readyState === OPEN) this.#line!.peer.send(data)
  }

  onClientClosed(how: Closure): void {
    this.#isClientGone = true
    this.#hangUp(how)
  }

  #hangUp(how: Closure): void {
    const line = this.#line
    if (!line || !this.isConnected) return
    line.closure = how
    line.readyState = CLOSING
    // The client was told that the connection was open, so what it sent must still arrive.
    if (line.waiting.length === 0) line.peer.close(how)
  }

  #checkConnected(caller: string): void {
    if (this.#line || this.#isClientGone) return
    throw new StandinError(
      'ERR_STANDIN_NOT_CONNECTED',
      `${caller} needs a connection to the real server at ${this.handles().client.url}. Call server.connect() first.`,
    )
  }
}
