import type { Socket } from 'node:net'
import type { ConnectionOptions } from 'node:tls'
import { brokenHook } from '../broken-hook.ts'
import { Http1Connection } from '../http1/connection.ts'
import { offerToHttp2 } from '../http2/offered-sockets.ts'
import { createSocketPair, type MemorySocket } from '../memory-socket.ts'
import { destinationOf, disguise, finishConnecting, type Destination } from '../socket-disguise.ts'
import { adoptSocket } from './adopt-socket.ts'
import { isTo, replaceDial, replaceNextDial } from './dial-hook.ts'
import type { BeforeConnect } from './messages.ts'
import { Upstream, type Connect } from './upstream.ts'

const REQUEST_LINE = /^(?!CONNECT )\S+ \S+ HTTP\//

/** What is behind a socket that undici holds. */
export interface Link {
  readonly connection: Http1Connection
  readonly upstream: Upstream
}

/** The sockets through which undici reaches the handlers. */
export class Links {
  readonly #links = new Map<Socket, Link>()

  get(socket: Socket): Link | undefined {
    return this.#links.get(socket)
  }

  /** Gives undici a socket in memory in place of the one that it is about to open. */
  interceptDial(message: BeforeConnect): void {
    const destination = destinationOf(message.connectParams)
    replaceNextDial(destination, (options, dial) => {
      const client = connectInMemory(destination)
      const { connection } = this.#add(client, new Http1Connection(client), realConnect(message))
      const giveUp = (): (() => Socket) => {
        connection.onUnexpected = undefined
        this.#links.delete(client)
        return () => dial(options)
      }
      offerToHttp2(client, giveUp)
      if (!isTo(destination, options)) allowProxyHandshake(connection, giveUp)
      return client
    })
  }

  /** Plays the proxy that undici is about to ask for a tunnel, and the server at the other end. */
  interceptTunnel(toProxy: BeforeConnect, toServer: BeforeConnect): void {
    const link = (client: MemorySocket): MemorySocket => {
      this.#add(client, new Http1Connection(client), realConnect(toServer))
      return client
    }
    const [proxy, server] = [toProxy, toServer].map((it) => destinationOf(it.connectParams))
    replaceNextDial(proxy!, () => {
      const tunnel = connectInMemory(proxy!)
      tunnel.peer.once('data', () => {
        const isOverTunnel = ({ socket }: ConnectionOptions): boolean => socket === tunnel
        const startTls = (): Socket =>
          link(connectInMemory(server!)).once('close', () => tunnel.destroy())
        if (server!.secure) tunnel.once('close', replaceDial(true, isOverTunnel, startTls))
        else link(tunnel)
        tunnel.peer.write('HTTP/1.1 200 Connection Established\r\n\r\n')
      })
      return tunnel
    })
  }

  /** Takes over a real socket. */
  adopt(socket: Socket): Link {
    const connection = new Http1Connection()
    const wire = adoptSocket(socket, connection.client)
    wire.once('close', () => connection.retire())
    return this.#add(socket, connection, (done) =>
      wire.writable ? done(null, wire) : done(new Error('The server closed the connection.')),
    )
  }

  /** Destroys the others, so that undici opens real ones. */
  keepOnly(busy: ReadonlySet<Socket | undefined>): void {
    for (const socket of this.#links.keys()) {
      if (!busy.has(socket)) socket.destroy()
    }
  }

  #add(socket: Socket, connection: Http1Connection, connect: Connect): Link {
    const link = { connection, upstream: new Upstream(connect) }
    this.#links.set(socket, link)
    connection.onUnexpected = () =>
      socket.destroy(brokenHook('undici', 'a request was sent without being announced'))
    socket.once('close', () => {
      this.#links.delete(socket)
      link.upstream.close()
    })
    return link
  }
}

function connectInMemory(destination: Destination): MemorySocket {
  const { client } = createSocketPair()
  disguise(client, destination, 'http/1.1')
  void finishConnecting(client, destination)
  return client
}

/**
 * A connector that dials another host may have a handshake to make with it, as a SOCKS agent has.
 * It then gets a real connection, which is taken over like any other when a request is sent on it.
 */
function allowProxyHandshake(connection: Http1Connection, giveUp: () => () => Socket): void {
  const { client, onUnexpected: refuse } = connection
  connection.onUnexpected = () => {
    client.peer.once('data', (bytes: Buffer) => {
      if (REQUEST_LINE.test(bytes.toString('latin1'))) return refuse?.()
      const real = giveUp()().on('error', (error) => client.destroy(error))
      client.once('close', () => real.destroy())
      // An idle connection must not keep the process alive.
      Object.assign(client, {
        ref: () => (real.ref(), client),
        unref: () => (real.unref(), client),
      })
      real.write(bytes)
      client.peer.pipe(real).pipe(client.peer)
    })
  }
}

/** Uses the client's own connector, so that its proxy, TLS options, look-up and time limit apply. */
function realConnect({ connectParams, connector }: BeforeConnect): Connect {
  const destination = destinationOf(connectParams)
  return (done) => {
    // The relay speaks HTTP/1.1 only.
    const callOff = replaceDial(
      true,
      (options) => isTo(destination, options),
      (options, dial) => dial({ ...options, ALPNProtocols: ['http/1.1'] }),
    )
    connector(connectParams, (error, socket) => (callOff(), done(error, socket)))
  }
}
