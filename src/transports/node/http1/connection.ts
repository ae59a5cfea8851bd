import type { IncomingMessage, Server, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { discardBody } from '../../fetch/fetch-response.ts'
import { createSocketPair, type MemorySocket } from '../memory-socket.ts'
import { answer } from './answer.ts'
import type { Call } from './exchange.ts'
import { createServer, withResponse, type Accept } from './server.ts'
import { tryShortcut } from './shortcut.ts'
import { maskUnknownMethod } from './unknown-method.ts'

const connections = new WeakMap<Socket, Http1Connection>()
let parser: Server | undefined

/**
 * An HTTP/1 connection in memory. The far end is a real `http.Server` that never listens,
 * so chunking, `Expect`, trailers and pipelining are Node's own.
 */
export class Http1Connection {
  readonly client: MemorySocket
  readonly #calls: Call[] = []
  #unfinished = 0
  #isRetired = false
  #isServed = false

  constructor(client: MemorySocket = createSocketPair().client) {
    this.client = client
  }

  get isOpen(): boolean {
    return this.client.writable && this.client.peer.writable
  }

  /** Announces the next request. */
  expect(call: Call): void {
    this.#unfinished++
    this.#queue(call)
  }

  /** As `expect`, for a client that sends one request at a time. */
  expectAlone(call: Call): void {
    if (call.method !== 'GET') return this.expect(call)
    this.#unfinished++
    const { peer } = this.client
    peer.divertOnce = (bytes) => {
      const toParser = (next: Call): void => {
        if (peer.destroyed) return abandon(next)
        this.#queue(next)
        peer.push(bytes)
      }
      void tryShortcut(this.client, call, bytes, toParser).then(
        (isAnswered) => isAnswered && this.#finish(),
      )
    }
  }

  #queue(call: Call): void {
    maskUnknownMethod(this.client.peer, call.method)
    this.#calls.push(call)
    if (this.#isServed) return
    this.#isServed = true
    connections.set(this.client.peer, this)
    parser ??= createParser((incoming, outgoing) =>
      connections.get(incoming.socket)!.#accept(incoming, outgoing),
    )
    parser.emit('connection', this.client.peer)
  }

  /** Closes the connection, once the requests on it have finished. */
  retire(): void {
    this.#isRetired = true
    if (this.#unfinished === 0) this.client.peer.end()
  }

  #finish(): void {
    if (--this.#unfinished === 0 && this.#isRetired) this.retire()
  }

  #accept(incoming: IncomingMessage, outgoing: ServerResponse): void {
    const call = this.#calls.shift()
    if (!call) return void this.client.destroy()
    outgoing.on('finish', () => this.#finish())
    // The client sees the response's own headers, and only those that framing needs beside them.
    outgoing.sendDate = false
    outgoing.removeHeader('connection')
    void answer({ call, incoming, outgoing, client: this.client })
  }
}

/** The client left while the handlers were at work, so nobody will carry their verdict out. */
function abandon({ decided }: Call): void {
  const verdict = decided?.verdict
  if (verdict?.type === 'respond') discardBody(verdict.response)
  if (verdict?.type === 'pass') verdict.observe?.()
}

function createParser(accept: Accept): Server {
  return createServer(accept)
    .on('connect', withResponse(accept))
    .on('clientError', (error: NodeJS.ErrnoException, socket) => {
      // A client that has its response may hang up in mid-upload, and that is no error of its own.
      if (error.code === 'HPE_INVALID_EOF_STATE') socket.destroy()
      else (socket as MemorySocket).peer.destroy(error)
    })
}
