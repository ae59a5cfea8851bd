import { StandinError } from '../../../core/base/errors.ts'
import { SOCKETS_AHEAD } from '../../../core/base/symbols.ts'
import type { Mock } from '../../../core/dispatch/mock.ts'
import type { WebSocketData } from '../../../core/exchange/connection-handles.ts'
import { splitUrl } from '../../../core/http/url.ts'
import { Arrival } from '../arrival.ts'
import { Connection } from '../connection.ts'
import { copyBytes, isBlob, readBlob, sizeOf } from '../data.ts'
import { handshakeOf } from '../handshake.ts'
import {
  ABNORMAL_CLOSURE,
  CLOSED,
  CLOSING,
  closure,
  CONNECTING,
  NO_STATUS,
  NORMAL_CLOSURE,
  OPEN,
  type ClientPeer,
  type Closure,
  type Peer,
  type PeerListener,
} from '../peer.ts'
import { closeEvent, messageEvent } from '../socket-events.ts'
import { EventQueue } from './event-queue.ts'
import { toPeer } from './real-socket.ts'

export type SocketsAhead = Record<symbol, ((url: string) => Promise<boolean>) | undefined>

export interface SocketRequest {
  readonly url: URL
  readonly protocols: string | string[] | undefined
  readonly mocks: readonly Mock[]
  /** Makes the socket that the application would have got. */
  createReal(href?: string): WebSocket
  /** Gives the URL to dial instead, if handlers that run in another process want the connection. */
  readonly findDetour?:
    | ((url: URL, protocols: SocketRequest['protocols']) => Promise<string | undefined>)
    | undefined
}

/** What is behind a mocked `WebSocket`: its state, and the handlers or the server at its far end. */
export class SocketLine implements ClientPeer {
  readonly socket: WebSocket
  readyState: number = CONNECTING
  protocol = ''
  /** The real socket, while it is the server and no handler is in between. */
  direct: WebSocket | undefined
  readonly #request: SocketRequest
  readonly #connection: Connection
  readonly #queue = new EventQueue()
  #real: WebSocket | undefined
  #unsentBytes = 0
  #hasClosed = false

  constructor(socket: WebSocket, request: SocketRequest) {
    this.socket = socket
    this.#request = request
    this.#connection = new Connection(request.url, request.protocols, this)
    this.#queue.add(() => this.#arrive())
  }

  // What the application does.

  get bufferedAmount(): number {
    return this.direct?.bufferedAmount ?? this.#unsentBytes
  }

  onSend(data: WebSocketData): void {
    if (this.direct) return this.direct.send(data as string)
    const size = sizeOf(data)
    // What is sent after closing has begun is never delivered, and so stays counted.
    this.#unsentBytes += size
    if (this.readyState !== OPEN) return
    this.#queue.add(() => {
      this.#unsentBytes -= size
      this.#connection.onMessage(data)
    })
  }

  onClose(how: Closure, closeDirect: (real: WebSocket) => void): void {
    if (this.readyState >= CLOSING) return
    const hasOpened = this.readyState === OPEN
    this.readyState = CLOSING
    if (this.direct) return closeDirect(this.direct)
    // As in msw, handlers hear of a close without a code as a normal one.
    const heard = how.code === NO_STATUS ? closure(NORMAL_CLOSURE) : how
    // In two steps, so that a server which closes on an earlier message is first, as on a network.
    if (hasOpened) return this.#queue.add(() => this.close(how, heard))
    this.signalError()
    this.close(closure(ABNORMAL_CLOSURE), heard)
  }

  onBinaryType(): void {
    if (this.#real) this.#real.binaryType = this.socket.binaryType
  }

  // What its server does.

  open(protocol: string = [this.#request.protocols ?? []].flat()[0] ?? ''): void {
    this.#queue.add(() => {
      if (this.readyState !== CONNECTING) return
      this.readyState = OPEN
      this.protocol = protocol
      this.socket.dispatchEvent(new Event('open'))
    })
  }

  send(data: WebSocketData): void {
    this.#queue.add(async () => {
      const received = typeof data === 'string' ? data : await this.#toBinaryType(data)
      if (this.readyState !== OPEN) return
      this.socket.dispatchEvent(messageEvent(received, this.#request.url.origin))
    })
  }

  signalError(error?: unknown): void {
    const fields = error instanceof Object &&
      'message' in error && { error, message: error.message }
    // Tests written for msw look for a refusal in `cause`, which a real socket's event lacks.
    const refusal = error instanceof StandinError && { cause: error }
    this.#queue.add(() => {
      if (this.#hasClosed) return
      // An error is always the end, and a browser says so before it fires the event.
      this.readyState = CLOSED
      this.socket.dispatchEvent(Object.assign(new Event('error'), fields, refusal))
    })
  }

  /** `heard` is what the handlers are told. */
  close(how: Closure, heard: Closure = how): void {
    this.#queue.add(() => {
      if (this.#hasClosed) return
      this.#hasClosed = true
      this.readyState = CLOSED
      this.#connection.onClose(how, heard)
      this.socket.dispatchEvent(closeEvent(how))
    })
  }

  dial(listener: PeerListener, href?: string): Peer {
    this.#real = this.#request.createReal(href)
    this.onBinaryType()
    return toPeer(this.#real, listener)
  }

  async #arrive(): Promise<void> {
    const { mocks, url, protocols, findDetour } = this.#request
    // A page never sees the real handshake. This is as much of it as is known.
    const handshake = handshakeOf(splitUrl(url.href).href, [
      ['connection', 'upgrade'],
      ['upgrade', 'websocket'],
    ])
    const arrival = new Arrival(mocks, this.#connection, handshake)
    try {
      // A test that drives this page may have handlers for it, which outrank the page's.
      const isTakenAhead = (globalThis as SocketsAhead)[SOCKETS_AHEAD]
      if (isTakenAhead && (await isTakenAhead(url.href))) return this.#letThrough(arrival)
      const detour = findDetour && mocks.length > 0 && (await findDetour(url, protocols))
      if (detour) return this.#letThrough(arrival, detour)
      const takers = arrival.findTakers()
      if (takers) return await arrival.accept(takers)
      const refusal = await arrival.miss()
      if (!refusal) return this.#letThrough(arrival)
      arrival.reportError(refusal)
      this.signalError(refusal)
      this.close(closure(ABNORMAL_CLOSURE))
    } catch (error) {
      arrival.crash(error)
    }
  }

  /** The socket opens, fails and closes when the real one does, and as it does. */
  #letThrough(arrival: Arrival, href?: string): void {
    if (this.readyState !== CONNECTING) return
    this.direct = this.dial(
      {
        onOpen: () => this.open(this.direct!.protocol),
        onMessage: (data) => this.send(data),
        onError: (error) => {
          arrival.reportError(error)
          this.signalError(error)
        },
        onClose: (how) => this.close(how),
      },
      href,
    ).socket
  }

  async #toBinaryType(data: Exclude<WebSocketData, string>): Promise<Blob | ArrayBuffer> {
    if (this.socket.binaryType === 'blob') {
      // A message carries no type or name.
      return isBlob(data) ? data.slice(0, data.size, '') : new Blob([copyBytes(data)])
    }
    return (isBlob(data) ? await readBlob(data) : copyBytes(data)).buffer
  }
}
