import type { Socket } from 'node:net'
import type { Network } from '../../../core/network.ts'
import { builtin } from '../builtins.ts'
import type { CaptureCaller, ConnectionTransport } from '../caller.ts'
import { destinationOf, originOf } from '../socket-disguise.ts'
import { Links } from './links.ts'
import type { BeforeConnect, SendHeaders, UndiciRequest } from './messages.ts'

interface Unfinished {
  readonly ask: Network
  /** Undefined until the request is sent. */
  socket?: Socket
}

const passAll: Network = async () => ({ type: 'pass', headerEdits: new Map() })

/** Follows undici's requests. It outlasts the mocks for as long as a request of theirs does. */
class UndiciWatch {
  #captureCaller: CaptureCaller | undefined
  readonly #links = new Links()
  readonly #unfinished = new Map<UndiciRequest, Unfinished>()
  /** Proxies about to be asked for a tunnel. TLS will run over it, which needs a real socket. */
  readonly #tunnelOrigins = new Set<string>()
  #isSubscribed = false

  start(captureCaller: CaptureCaller): void {
    this.#captureCaller = captureCaller
    this.#setSubscribed(true)
  }

  stop(): void {
    this.#captureCaller = undefined
    this.#windDown()
  }

  readonly #listeners = {
    'undici:request:create': ({ request }: { request: UndiciRequest }): void => {
      if (!this.#captureCaller) return
      if (request.method !== 'CONNECT')
        this.#unfinished.set(request, { ask: this.#captureCaller() })
      else this.#tunnelOrigins.add(originOf(destinationOf(new URL(request.origin))))
    },

    'undici:client:beforeConnect': (message: BeforeConnect): void => {
      const isTunnel = this.#tunnelOrigins.delete(originOf(destinationOf(message.connectParams)))
      if (isTunnel || (!this.#captureCaller && !this.#busySockets().has(undefined))) return
      this.#links.interceptDial(message)
    },

    'undici:client:sendHeaders': ({ request, socket, headers }: SendHeaders): void => {
      const known = this.#links.get(socket)
      const made = this.#unfinished.get(request)
      // HTTP/2 has no request line, and a transport of its own.
      const isHttp1 = /^[^\r]* HTTP\/1\.1\r\n/.test(headers)
      const isUnixSocket = socket.remoteAddress === undefined
      if (!isHttp1 || (!known && (!made || isUnixSocket))) return this.#finish({ request })

      const { connection, upstream } = known ?? this.#links.adopt(socket)
      const ask = made?.ask ?? passAll
      this.#unfinished.set(request, { ask, socket })
      connection.expect({
        method: request.method,
        origin: new URL(request.origin).origin,
        ask,
        isUndici: true,
        startReal: upstream.start,
      })
      // An upgraded request never finishes in any other way.
      if (/\r\nupgrade:/i.test(headers)) socket.once('close', () => this.#finish({ request }))
    },

    'undici:request:trailers': (message: { request: UndiciRequest }): void => this.#finish(message),
    'undici:request:error': (message: { request: UndiciRequest }): void => this.#finish(message),
  }

  #finish({ request }: { request: UndiciRequest }): void {
    this.#unfinished.delete(request)
    // Not at once: undici is still using the socket.
    if (!this.#captureCaller) void Promise.resolve().then(() => this.#windDown())
  }

  #windDown(): void {
    if (this.#captureCaller) return
    const busy = this.#busySockets()
    // A request that is not yet sent may be given any of them.
    if (!busy.has(undefined)) this.#links.keepOnly(busy)
    if (busy.size === 0) this.#setSubscribed(false)
  }

  #busySockets(): Set<Socket | undefined> {
    return new Set(Array.from(this.#unfinished.values(), ({ socket }) => socket))
  }

  #setSubscribed(isSubscribed: boolean): void {
    if (isSubscribed === this.#isSubscribed) return
    this.#isSubscribed = isSubscribed
    const change = builtin('diagnostics_channel')[isSubscribed ? 'subscribe' : 'unsubscribe']
    for (const [name, listener] of Object.entries(this.#listeners)) {
      change(name, listener as (message: unknown) => void)
    }
  }
}

let watch: UndiciWatch | undefined

/**
 * Answers every copy of undici, Node's own `fetch` included, however it was reached.
 * undici announces each connection just before it dials, and that dial gets a socket in memory.
 */
export const undiciTransport: ConnectionTransport = (captureCaller) => {
  const current = (watch ??= new UndiciWatch())
  current.start(captureCaller)
  return () => current.stop()
}
