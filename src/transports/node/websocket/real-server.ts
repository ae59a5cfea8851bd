import type { IncomingMessage } from 'node:http'
import type { Socket } from 'node:net'
import {
  ABNORMAL_CLOSURE,
  closure,
  type Peer,
  type PeerListener,
} from '../../../protocols/websocket/peer.ts'
import type { Http1Exchange } from '../http1/exchange.ts'
import { editLines, toLines, toRecord } from '../raw-headers.ts'
import { FramedSocket } from './framed-socket.ts'

/** Repeats a client's handshake to the real server, with the client's own agent and headers. */
export function dialRealServer({ call, incoming }: Http1Exchange, listener: PeerListener): Peer {
  // Handlers must be able to read the frames, so compression is not offered.
  const edits = new Map([['sec-websocket-extensions', null]])
  const headers = toRecord(editLines(toLines(incoming.rawHeaders), edits))
  const request = call.startReal({ method: 'GET', path: incoming.url, headers })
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
