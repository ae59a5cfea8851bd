import type { Socket } from 'node:net'
import type { Transport } from '../../../core/network.ts'
import { builtin } from '../builtins.ts'
import { askFromHere, type Ask } from '../caller.ts'
import { Http1Connection } from '../http1/connection.ts'
import { offerToHttp2 } from '../http2/offered-sockets.ts'
import { destinationOf, disguise, finishConnecting, originOf } from '../socket-disguise.ts'
import { adoptSocket } from './adopt-socket.ts'
import { replaceNextDial } from './dial-hook.ts'
import { Upstream, type Connect } from './upstream.ts'

// What undici publishes on its diagnostics channels.
interface UndiciRequest {
  readonly method: string
  readonly origin: string | URL
}

interface BeforeConnect {
  readonly connectParams: Pick<URL, 'protocol' | 'hostname' | 'port'>
  readonly connector: (params: object, done: Parameters<Connect>[0]) => void
}

interface SendHeaders {
  readonly request: UndiciRequest
  readonly socket: Socket
  readonly headers: string
}

interface Link {
  readonly connection: Http1Connection
  readonly upstream: Upstream
}

/**
 * Answers every copy of undici, Node's own `fetch` included, however it was reached.
 * undici announces each connection just before it dials, and that dial gets a socket in memory.
 */
export const undiciTransport: Transport = (network) => {
  const callers = new WeakMap<UndiciRequest, Ask>()
  const links = new Map<Socket, Link>()
  /** Proxies about to be asked for a tunnel. TLS will run over it, which needs a real socket. */
  const tunnelOrigins = new Set<string>()

  function link(socket: Socket, connection: Http1Connection, connect: Connect): Link {
    const upstream = new Upstream(connect)
    links.set(socket, { connection, upstream })
    socket.once('close', () => {
      links.delete(socket)
      upstream.close()
    })
    return { connection, upstream }
  }

  function onCreate({ request }: { request: UndiciRequest }): void {
    if (request.method !== 'CONNECT') callers.set(request, askFromHere(network))
    else if (request.origin) tunnelOrigins.add(originOf(destinationOf(new URL(request.origin))))
  }

  function onBeforeConnect({ connectParams, connector }: BeforeConnect): void {
    const destination = destinationOf(connectParams)
    if (tunnelOrigins.delete(originOf(destination))) return
    // The client's own connector, so its TLS options, look-up and time limit all apply.
    const connect: Connect = (done) => {
      replaceNextDial(destination, (options, dial) =>
        dial({ ...options, ALPNProtocols: ['http/1.1'] }),
      )
      connector(connectParams, done)
    }
    replaceNextDial(destination, (options, dial) => {
      const connection = new Http1Connection()
      const { client } = connection
      link(client, connection, connect)
      offerToHttp2(client, () => dial(options))
      disguise(client, destination, 'http/1.1')
      void finishConnecting(client, destination)
      return client
    })
  }

  function adopt(socket: Socket): Link {
    const connection = new Http1Connection()
    const wire = adoptSocket(socket, connection.client)
    wire.once('close', () => connection.retire())
    return link(socket, connection, (done) =>
      wire.writable ? done(null, wire) : done(new Error('The server closed the connection.')),
    )
  }

  function onSendHeaders({ request, socket, headers }: SendHeaders): void {
    // HTTP/2 has no request line, and a transport of its own.
    if (!/^[^\r]* HTTP\/1\.1\r\n/.test(headers)) return
    const known = links.get(socket)
    const isUnixSocket = socket.remoteAddress === undefined
    if (!known && (request.method === 'CONNECT' || isUnixSocket)) return
    const { connection, upstream } = known ?? adopt(socket)
    connection.expect({
      origin: new URL(request.origin).origin,
      ask: callers.get(request) ?? askFromHere(network),
      startReal: upstream.start,
    })
  }

  const channels = builtin('diagnostics_channel')
  const subscriptions = Object.entries({
    'undici:request:create': onCreate,
    'undici:client:beforeConnect': onBeforeConnect,
    'undici:client:sendHeaders': onSendHeaders,
  }) as Array<[string, (message: unknown) => void]>
  for (const [name, listener] of subscriptions) channels.subscribe(name, listener)

  return () => {
    for (const [name, listener] of subscriptions) channels.unsubscribe(name, listener)
    for (const { connection } of links.values()) connection.retire()
  }
}
