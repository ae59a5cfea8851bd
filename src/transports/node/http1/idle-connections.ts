import type { Http1Connection } from './connection.ts'

/** As many as one of Node's agents keeps. */
const LIMIT = 256

interface Idle {
  readonly agent: object
  readonly origin: string
  readonly connection: Http1Connection
}

/** Keep-alive for connections in memory. They stay out of the agents' pools, which hold real ones. */
export class IdleConnections {
  #idle: Idle[] = []
  #isClosed = false

  put(agent: object, origin: string, connection: Http1Connection): void {
    // Left in place, this would keep the finished request, and its response, alive.
    Object.assign(connection.client, { _httpMessage: null })
    connection.client.setTimeout(0)
    this.#idle.push({ agent, origin, connection })
    if (this.#isClosed || this.#idle.length > LIMIT) this.#idle.shift()!.connection.client.destroy()
  }

  take(agent: object | undefined, origin: string): Http1Connection | undefined {
    const position = this.#idle.findLastIndex(
      (idle) => idle.agent === agent && idle.origin === origin && idle.connection.isOpen,
    )
    return position === -1 ? undefined : this.#idle.splice(position, 1)[0]!.connection
  }

  close(): void {
    this.#isClosed = true
    for (const { connection } of this.#idle.splice(0)) connection.client.destroy()
  }
}
