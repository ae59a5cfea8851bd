import type { Socket } from 'node:net'
import { Http1Connection } from '../http1/connection.ts'
import { offerToHttp2 } from '../http2/offered-sockets.ts'
import { destinationOf, disguise, finishConnecting } from '../socket-disguise.ts'
import { adoptSocket } from './adopt-socket.ts'
import { replaceNextDial } from './dial-hook.ts'
import type { BeforeConnect } from './messages.ts'
import { Upstream, type Connect } from './upstream.ts'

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
  interceptDial({ connectParams, connector }: BeforeConnect): void {
    const destination = destinationOf(connectParams)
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
      this.#add(client, connection, connect)
      offerToHttp2(client, () => {
        this.#links.delete(client)
        return () => dial(options)
      })
      disguise(client, destination, 'http/1.1')
      void finishConnecting(client, destination)
      return client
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
    socket.once('close', () => {
      this.#links.delete(socket)
      link.upstream.close()
    })
    return link
  }
}
