import type { IncomingMessage, Server, ServerOptions, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { builtin } from '../builtins.ts'

export type Accept = (incoming: IncomingMessage, outgoing: ServerResponse) => void

/** Clients may raise their own limit, so this end should not be the one to refuse. */
const MAX_HEADER_BYTES = 2 ** 20

/** A server that refuses and times out nothing by itself, and gives `accept` every request. */
export function createServer(accept: Accept, options?: ServerOptions): Server {
  const server = builtin('http').createServer({
    requireHostHeader: false,
    maxHeaderSize: MAX_HEADER_BYTES,
    requestTimeout: 0,
    ...options,
  })
  server.keepAliveTimeout = 0
  server.maxHeadersCount = 0
  return server
    .on('request', accept)
    .on('checkContinue', accept)
    .on('checkExpectation', accept)
    .on('upgrade', withResponse(accept))
}

/** For the events where Node hands over the bare socket. A handler may still give a response. */
export function withResponse(
  accept: Accept,
): (incoming: IncomingMessage, socket: Socket, head: Buffer) => void {
  return (incoming, socket, head) => {
    if (head.length > 0) socket.unshift(head)
    const outgoing = new (builtin('http').ServerResponse)(incoming)
    outgoing.shouldKeepAlive = false
    outgoing.assignSocket(socket)
    outgoing.once('finish', () => socket.end())
    socket.on('drain', () => outgoing.emit('drain'))
    accept(incoming, outgoing)
  }
}
