import type { ServerResponse } from 'node:http'
import type { Socket } from 'node:net'

/** Lets mocks that have been replaced leave without failing a request. */
export class Connections {
  /** Each with its latest response. One with none has its first request still on the way. */
  readonly #sockets = new Map<Socket, ServerResponse | undefined>()
  #isDraining = false
  #isClosing = false

  add(socket: Socket): Socket {
    this.#sockets.set(socket, undefined)
    return socket.once('close', () => this.#sockets.delete(socket))
  }

  noteRequest(outgoing: ServerResponse): void {
    const { socket } = outgoing.req
    if (!socket.destroyed) this.#sockets.set(socket, outgoing)
    if (this.#isDraining) outgoing.shouldKeepAlive = false
    outgoing.once('finish', () => this.#isClosing && socket.end())
  }

  /** Busy clients give up their connections now, and so cannot be using one as it is closed. */
  drain(): void {
    this.#isDraining = true
    for (const outgoing of this.#sockets.values()) {
      if (outgoing && !outgoing.headersSent) outgoing.shouldKeepAlive = false
    }
  }

  /** Resolves once all are closed. Unless `atOnce`, requests that are under way are answered first. */
  async close({ atOnce }: { atOnce: boolean }): Promise<void> {
    this.#isClosing = true
    const closing = [...this.#sockets].map(([socket, outgoing]) => {
      // An event stream never ends by itself, and its client connects again.
      if (atOnce || (outgoing && (outgoing.writableFinished || isEventStream(outgoing))))
        socket.destroy()
      return new Promise((resolve) => socket.once('close', resolve))
    })
    await Promise.all(closing)
  }
}

function isEventStream(outgoing: ServerResponse): boolean {
  // `getHeader` does not know of headers that were given to `writeHead`.
  const { _header: head } = outgoing as { _header?: string | null }
  return /^content-type: text\/event-stream/im.test(head ?? '')
}
