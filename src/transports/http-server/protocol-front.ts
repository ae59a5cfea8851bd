import type { Http2Server, ServerHttp2Session } from 'node:http2'
import type { Socket } from 'node:net'
import type { SecureContextOptions, Server as TlsServer } from 'node:tls'
import { builtin } from '../node/builtins.ts'
import { relayStream } from './http2-gateway.ts'

/** The first byte of every TLS connection. No HTTP method starts with it. */
const TLS_HANDSHAKE = 0x16

/** How a client begins that speaks HTTP/2 without TLS, as gRPC's do. HTTP/1 reserves the method. */
const HTTP2_PREFACE = 'PRI '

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
 * let through even with `credentials`, since `fetch(bypass(request))` comes back to the port and
 * trusts no certificate of ours.
 */
export function protocolFront(
  accept: (socket: Socket) => void,
  credentials?: SecureContextOptions,
): Front {
  const sessions = new Set<ServerHttp2Session>()
  let isDraining = false
  let http2: Http2Server | undefined
  function acceptHttp2(socket: Socket): void {
    http2 ??= builtin('http2')
      .createServer(LIMITS)
      .on('session', (session) =>
        sessions.add(session.once('close', () => sessions.delete(session))),
      )
      .on('stream', (stream, headers) => {
        relayStream(stream, headers, accept)
        if (isDraining) stream.session?.close()
      })
    // A session ends only when its socket closes.
    http2.emit('connection', Object.assign(socket, { allowHalfOpen: false }))
  }
  const acceptTls = credentials && tlsAcceptor(credentials, accept, acceptHttp2)

  return {
    accept(socket): void {
      socket.on('error', () => {})
      peek(socket, (start) => {
        if (acceptTls && start.charCodeAt(0) === TLS_HANDSHAKE) return acceptTls(socket)
        if (start === HTTP2_PREFACE) return acceptHttp2(socket)
        accept(socket)
        socket.resume()
      })
    },
    drain(): void {
      isDraining = true
      for (const session of sessions) session.close()
    },
  }
}

/** Gives enough of a connection's first bytes to tell its protocol, and leaves them unread. */
function peek(socket: Socket, onStart: (start: string) => void): void {
  const { Buffer } = builtin('buffer')
  let received: Buffer = Buffer.alloc(0)
  const hangUp = (): void => void socket.destroy()
  const onData = (chunk: Buffer): void => {
    received = Buffer.concat([received, chunk])
    const start = received.toString('latin1', 0, HTTP2_PREFACE.length)
    if (start !== HTTP2_PREFACE && HTTP2_PREFACE.startsWith(start)) return
    socket.off('data', onData).off('end', hangUp).pause().unshift(received)
    onStart(start)
  }
  socket.on('data', onData).on('end', hangUp)
}

function tlsAcceptor(
  credentials: SecureContextOptions,
  acceptHttp1: (socket: Socket) => void,
  acceptHttp2: (socket: Socket) => void,
): (socket: Socket) => void {
  const carriers = new Map<string, Socket>()
  const keyOf = ({ remoteAddress, remotePort }: Socket): string => `${remoteAddress} ${remotePort}`
  const options = { ...credentials, ALPNProtocols: ['h2', 'http/1.1'] }
  const tls: TlsServer = builtin('tls').createServer(options, (socket) => {
    if (socket.alpnProtocol === 'h2') return acceptHttp2(socket)
    // Only the TCP socket underneath can be reset, as `fault()` asks.
    const carrier = carriers.get(keyOf(socket))
    const resetAndDestroy = (): Socket => (carrier?.resetAndDestroy(), socket.destroy())
    acceptHttp1(Object.assign(socket, { resetAndDestroy }))
  })
  return (socket) => {
    const key = keyOf(socket)
    socket.once('close', () => carriers.delete(key))
    carriers.set(key, socket)
    tls.emit('connection', socket)
  }
}
