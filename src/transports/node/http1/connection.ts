import type { ClientRequest, IncomingMessage, Server, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { builtin } from '../builtins.ts'
import { createSocketPair, type MemorySocket } from '../memory-socket.ts'
import { markAsOwn } from '../own-traffic.ts'
import { mirror } from '../socket-disguise.ts'
import { answer } from './answer.ts'
import type { Call } from './exchange.ts'
import { createServer, withResponse, type Accept } from './server.ts'
import { maskUnknownMethod } from './unknown-method.ts'

const connections = new WeakMap<Socket, Http1Connection>()
let parser: Server | undefined

/**
 * An HTTP/1 connection in memory. The far end is a real `http.Server` that never listens,
 * so chunking, `Expect`, trailers and pipelining are Node's own.
 */
export class Http1Connection {
  readonly client: MemorySocket
  /** Called for bytes that arrive with no request announced. */
  onUnexpected: (() => void) | undefined
  readonly #calls: Call[] = []
  #unfinished = 0
  #isRetired = false
  #isServed = false

  constructor(client: MemorySocket = createSocketPair().client) {
    this.client = client
    // An agent may half-close a socket, and waits for the other end to do the same.
    client.peer.once('end', () => this.#isServed || client.peer.end())
    client.peer.read(0)
    client.peer.onFirstBytes = () => this.#isServed || this.onUnexpected?.()
  }

  /** Announces the next request. */
  expect(call: Call): void {
    this.#unfinished++
    const { peer } = this.client
    maskUnknownMethod(peer, call.method)
    this.#calls.push(call)
    if (this.#isServed) return
    this.#isServed = true
    connections.set(peer, this)
    markAsOwn(peer)
    parser ??= createParser((incoming, outgoing) =>
      connections.get(incoming.socket)!.#accept(incoming, outgoing),
    )
    parser.emit('connection', peer)
  }

  /** For a request that handlers have seen whole: drops its bytes, and then writes `response`. */
  answerUnread(request: ClientRequest, response: Uint8Array): void {
    this.#unfinished++
    const { peer } = this.client
    mirror(this.client, undefined)
    peer.isDeaf = true
    request.once('finish', () => {
      peer.isDeaf = false
      if (peer.writable) peer.write(response)
      this.#finish()
    })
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
    if (!call) return void (this.onUnexpected ? this.onUnexpected() : this.client.destroy())
    outgoing.on('finish', () => this.#finish())
    // The client sees the response's own headers, and only those that framing needs beside them.
    outgoing.sendDate = false
    outgoing.removeHeader('connection')
    void answer({ call, incoming, outgoing, client: this.client })
  }
}

function createParser(accept: Accept): Server {
  const server = createServer(accept)
  // Tracers wrap the `emit` of Node's servers, and would record a span for this one.
  server.emit = builtin('events').prototype.emit
  return server
    .on('connect', withResponse(accept))
    .on('clientError', (error: NodeJS.ErrnoException, socket) => {
      // A client that has its response may hang up in mid-upload, and that is no error of its own.
      if (error.code === 'HPE_INVALID_EOF_STATE') socket.destroy()
      else (socket as MemorySocket).peer.destroy(error)
    })
}
