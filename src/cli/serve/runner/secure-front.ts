import { createServer as createHttp2Server, type ServerHttp2Session } from 'node:http2'
import type { Socket } from 'node:net'
import { createServer as createTlsServer } from 'node:tls'
import { relayStream } from '../../../transports/http-server/http2-gateway.ts'
import type { Credentials } from '../credentials.ts'

/** The first byte of every TLS connection. No HTTP method starts with it. */
const TLS_HANDSHAKE = 0x16

/**
 * Node refuses new streams while 10 MB wait to be sent, which one large mocked body exceeds, and
 * refuses more than 128 headers. Neither holds over HTTP/1. The memory is in megabytes.
 */
const LIMITS = { maxSessionMemory: 2 ** 20, maxHeaderListPairs: 2000 }

export interface Front {
  accept(socket: Socket): void
  /** Tells HTTP/2 clients to make their next requests on a new connection. */
  drain(): void
}

/**
 * Takes TLS and HTTP/2 off a connection, and gives `accept` what is left as HTTP/1. Plain HTTP is
 * let through too, since `fetch(bypass(request))` comes back to the port and trusts no certificate of ours.
 */
export function secureFront(credentials: Credentials, accept: (socket: Socket) => void): Front {
  const sessions = new Set<ServerHttp2Session>()
  let isDraining = false
  const http2 = createHttp2Server(LIMITS)
    .on('session', (session) => sessions.add(session.once('close', () => sessions.delete(session))))
    .on('stream', (stream, headers) => {
      relayStream(stream, headers, accept)
      if (isDraining) stream.session?.close()
    })

  const carriers = new Map<string, Socket>()
  const keyOf = ({ remoteAddress, remotePort }: Socket): string => `${remoteAddress} ${remotePort}`
  const tls = createTlsServer({ ...credentials, ALPNProtocols: ['h2', 'http/1.1'] }, (socket) => {
    if (socket.alpnProtocol === 'h2') return void http2.emit('connection', socket)
    // Only the TCP socket underneath can be reset, as `fault()` asks.
    const carrier = carriers.get(keyOf(socket))
    accept(
      Object.assign(socket, {
        resetAndDestroy: () => (carrier?.resetAndDestroy(), socket.destroy()),
      }),
    )
  })

  return {
    accept(socket): void {
      socket.on('error', () => {})
      socket.once('data', (first: Buffer) => {
        socket.pause().unshift(first)
        if (first[0] !== TLS_HANDSHAKE) return (accept(socket), void socket.resume())
        const key = keyOf(socket)
        carriers.set(
          key,
          socket.once('close', () => carriers.delete(key)),
        )
        tls.emit('connection', socket)
      })
    },
    drain(): void {
      isDraining = true
      for (const session of sessions) session.close()
    },
  }
}
