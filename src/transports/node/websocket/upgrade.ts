import type { Socket } from 'node:net'
import { ON_UPGRADE } from '../../../core/base/symbols.ts'
import { jarOf } from '../../../core/cookies/cookie-jar.ts'
import type { Mock } from '../../../core/dispatch/mock.ts'
import type { WebSocketData } from '../../../core/exchange/connection-handles.ts'
import type { Respond, Verdict } from '../../../core/exchange/network.ts'
import { isPassthroughResponse } from '../../../core/http/passthrough.ts'
import { Arrival, mocksCovering } from '../../../protocols/websocket/arrival.ts'
import { Connection } from '../../../protocols/websocket/connection.ts'
import { handshakeOf } from '../../../protocols/websocket/handshake.ts'
import type { ClientPeer, Closure, Peer, PeerListener } from '../../../protocols/websocket/peer.ts'
import { toSocketUrl } from '../../../protocols/websocket/socket-url.ts'
import {
  acceptKeyOf,
  acceptUpgrade,
  protocolsOf,
  type UpgradeResolver,
} from '../../../protocols/websocket/upgrade.ts'
import { toMessage } from '../mocked-message.ts'
import type { ParsedRequest } from '../parsed-request.ts'
import { editLines, serialiseHead } from '../raw-headers.ts'
import { FramedSocket } from './framed-socket.ts'
import { dialRealServer, type Handshake } from './real-server.ts'

/** The verdict on a handshake that handlers in another process have taken. */
export interface Tunnel extends Respond {
  splice(socket: Socket): void
}

export function isWebSocketHandshake({
  method,
  headers,
}: {
  method?: string | undefined
  headers: NodeJS.Dict<unknown>
}): boolean {
  const isAsked = String(headers.upgrade).toLowerCase() === 'websocket'
  return isAsked && method === 'GET' && headers['sec-websocket-key'] !== undefined
}

/** Shows a handshake to the mocks. Gives no verdict if WebSocket handlers have taken the socket. */
export async function answerHandshake(handshake: Handshake): Promise<Verdict | undefined> {
  const { request, socket, ask } = handshake
  const client = new UpgradingClient(handshake)
  const verdict = await ask(request, (mocks) => decide(mocks, client, request))
  if ('splice' in verdict) return void (verdict as Tunnel).splice(socket)
  return client.isTaken ? undefined : verdict
}

async function decide(
  mocks: readonly Mock[],
  client: UpgradingClient,
  request: ParsedRequest,
): Promise<Verdict> {
  const handshake = { ...handshakeOf(request.url, request.lines), isFromPage: request.isFromPage }
  const arrival = new Arrival(mocksCovering(mocks, request.url), client.connection, handshake)
  const { exchange } = arrival
  try {
    const takers = arrival.findTakers()
    let response: Response | undefined
    if (takers) {
      const { mock, handlers, params } = takers
      const { [ON_UPGRADE]: onUpgrade = acceptUpgrade } = handlers[0] as {
        [ON_UPGRADE]?: UpgradeResolver
      }
      if (mock.settings.cookies) jarOf(mock.scope()).addTo(exchange)
      response = await onUpgrade({ request: exchange.request, requestId: exchange.id, params })
    }
    if (!takers || !response) {
      const verdict = await arrival.dispatchHandshake()
      if (verdict.type === 'fail') arrival.reportError(verdict.error)
      return verdict
    }
    if (isPassthroughResponse(response)) return { type: 'pass', headerEdits: exchange.headerEdits }
    if (response.type === 'error') return { type: 'fail' }
    if (response.status !== 101) return { type: 'respond', response }
    await client.take(response)
    await arrival.accept(takers)
    return { type: 'respond', response }
  } catch (error) {
    arrival.crash(error)
    return { type: 'fail', error: error as Error }
  }
}

/** A client that has sent its handshake and waits for the answer. */
class UpgradingClient implements ClientPeer {
  readonly connection: Connection
  readonly #handshake: Handshake
  #head: string | undefined
  #framed: FramedSocket | undefined

  constructor(handshake: Handshake) {
    const { request } = handshake
    const protocols = protocolsOf(request.header('sec-websocket-protocol'))
    const url = new URL(toSocketUrl(request.url))
    this.#handshake = handshake
    this.connection = new Connection(url, protocols.length > 0 ? protocols : undefined, this)
  }

  get isTaken(): boolean {
    return this.#head !== undefined
  }

  /** Makes `response` the answer, with whatever a handshake needs and it lacks. */
  async take(response: Response): Promise<void> {
    const required = new Map([
      ['upgrade', 'websocket'],
      ['connection', 'upgrade'],
    ])
    if (!response.headers.has('sec-websocket-accept')) {
      const key = this.#handshake.request.header('sec-websocket-key')!
      required.set('sec-websocket-accept', await acceptKeyOf(key))
    }
    const lines = editLines(toMessage(response, 'GET').lines, required)
    this.#head = serialiseHead('HTTP/1.1 101 Switching Protocols', lines)
  }

  open(): void {
    if (this.#framed || this.#head === undefined) return
    const { socket } = this.#handshake
    socket.write(this.#head, 'latin1')
    this.#framed = new FramedSocket(socket, 'server', this.connection)
  }

  send(data: WebSocketData): void {
    this.#framed?.send(data)
  }

  close(how: Closure): void {
    // A close code can travel only on an open connection.
    this.open()
    this.#framed?.close(how)
  }

  /** There is no frame for it. The close that follows tells the client. */
  signalError(): void {}

  dial(listener: PeerListener): Peer {
    return dialRealServer(this.#handshake, listener)
  }
}
