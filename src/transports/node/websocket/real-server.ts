import type { IncomingMessage } from 'node:http'
import type { Socket } from 'node:net'
import {
  ABNORMAL_CLOSURE,
  closure,
  type Peer,
  type PeerListener,
} from '../../../protocols/websocket/peer.ts'
import type { Call } from '../http1/exchange.ts'
import type { ParsedRequest } from '../parsed-request.ts'
import { editLines } from '../raw-headers.ts'
import { FramedSocket } from './framed-socket.ts'

/** A client's opening request, and the socket on which it waits for the answer. */
export interface Handshake extends Pick<Call, 'ask' | 'startReal'> {
  readonly request: ParsedRequest
  /** As the request line has it. */
  readonly target: string | undefined
  readonly socket: Socket
}

/** Repeats a client's handshake to the real server, with the client's own agent and headers. */
export function dialRealServer(handshake: Handshake, listener: PeerListener): Peer {
  // Handlers must be able to read the frames, so compression is not offered.
  const edits = new Map([['sec-websocket-extensions', null]])
  const lines = editLines(handshake.request.lines, edits)
  const request = handshake.startReal({ method: 'GET', path: handshake.target, lines })
  let framed: FramedSocket | undefined

  request.on('upgrade', (_: IncomingMessage, socket: Socket, head: Buffer) => {
    if (head.length > 0) socket.unshift(head)
    framed = new FramedSocket(socket, 'client', listener)
    listener.onOpen()
  })
  let hasFailed = false
  const fail = (error: Error): void => {
    if (framed || hasFailed) return
    hasFailed = true
    request.destroy()
    listener.onError(error)
    listener.onClose(closure(ABNORMAL_CLOSURE))
  }
  request.on('error', fail)
  request.on('response', ({ statusCode }) =>
    fail(new Error(`The server answered the WebSocket handshake with ${statusCode}.`)),
  )
  request.end()

  return {
    send: (data) => framed?.send(data),
    close: (how) => (framed ? framed.close(how) : void request.destroy()),
  }
}
