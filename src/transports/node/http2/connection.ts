import type {
  Http2Server,
  IncomingHttpHeaders,
  ServerHttp2Session,
  ServerHttp2Stream,
} from 'node:http2'
import { builtin } from '../builtins.ts'
import type { MemorySocket } from '../memory-socket.ts'
import { answer } from './answer.ts'
import type { Call } from './exchange.ts'
import { pacedServerEnd } from './frame-pacer.ts'

/** The far end of an HTTP/2 session in memory: a real server that never listens. */
export class Http2Connection {
  readonly #calls = new Set<Call>()
  #session: ServerHttp2Session | undefined

  constructor(client: MemorySocket) {
    const server: Http2Server = builtin('http2').createServer({
      // In megabytes. The default would refuse streams that a real server's memory has room for.
      maxSessionMemory: 1000,
      settings: { enableConnectProtocol: true },
    })
    server.on('session', (session) => (this.#session = session))
    server.on('stream', (stream, headers) => this.#accept(stream, headers))
    server.emit('connection', pacedServerEnd(client))
  }

  /** Announces a request. */
  expect(call: Call): void {
    this.#calls.add(call)
    call.client.once('close', () => this.#calls.delete(call))
  }

  /** Tells the client to open no more streams here, and closes once the open ones have finished. */
  retire(): void {
    const unanswered = [...this.#calls].filter(({ client }) => !client.destroyed)
    if (unanswered.length === 0) return this.#session?.close()
    // A GOAWAY would refuse the streams that are still on their way.
    unanswered[0]!.client.once('close', () => this.retire())
  }

  #accept(stream: ServerHttp2Stream, headers: IncomingHttpHeaders): void {
    // The client's end reports whatever goes wrong.
    stream.on('error', () => {})
    for (const call of this.#calls) {
      if (call.client.id !== stream.id) continue
      this.#calls.delete(call)
      return void answer({ call, stream }, headers)
    }
    stream.close()
  }
}
