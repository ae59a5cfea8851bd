import type { Socket } from 'node:net'
import type { StandinError } from '../../../core/base/errors.ts'
import { redactUrl } from '../../../core/http/redaction.ts'
import { brokenHook } from '../broken-hook.ts'
import { builtin } from '../builtins.ts'
import {
  currentAdapter,
  type Caller,
  type CaptureCaller,
  type ConnectionTransport,
} from '../caller.ts'
import { tryRequestUrl } from '../http1/exchange.ts'
import { announceHttp2Request } from '../http2/offered-sockets.ts'
import { isInMemory } from '../memory-socket.ts'
import { destinationOf, originOf } from '../socket-disguise.ts'
import { NO_MOCKS } from '../tickets.ts'
import { WATCHED } from './channels.ts'
import { spareNextDial } from './dial-hook.ts'
import { DirectUndiciRequest } from './direct.ts'
import { Links } from './links.ts'
import type {
  BeforeConnect,
  RequestMessage,
  ResponseHeaders,
  SendHeaders,
  UndiciRequest,
} from './messages.ts'
import { probe, proveUndiciHooks } from './probe.ts'

interface Unfinished {
  readonly caller: Caller
  /** With its port, as `originOf` spells it. */
  readonly origin: string
  /** Undefined if the target makes no URL. */
  readonly url: string | undefined
  /** Undefined until the request is sent. */
  socket?: Socket
  direct?: DirectUndiciRequest
}

/** Follows undici's requests. It outlasts the mocks for as long as a request of theirs does. */
class UndiciWatch {
  #captureCaller: CaptureCaller | undefined
  readonly #links = new Links()
  readonly #unfinished = new Map<UndiciRequest, Unfinished>()
  /** Calls of `fetch` that may yet make a request. */
  #openCalls = 0
  /** The dial that undici is making in this task. Through a proxy, it asks for a tunnel first. */
  #dialling: BeforeConnect | undefined
  /** By the proxy's origin, the dials that wait for a tunnel. One that is to be real is undefined. */
  readonly #tunnels = new Map<string, Array<BeforeConnect | undefined>>()
  #isSubscribed = false

  start(captureCaller: CaptureCaller): void {
    this.#captureCaller = captureCaller
    this.#setSubscribed(true)
  }

  stop(): void {
    this.#captureCaller = undefined
    this.#windDown()
  }

  keepUp(): () => void {
    this.#openCalls++
    this.#setSubscribed(true)
    return () => {
      this.#openCalls--
      this.#windDown()
    }
  }

  readonly #listeners: Record<(typeof WATCHED)[number], (message: never) => void> = {
    'undici:request:create': ({ request }: RequestMessage) => this.#onCreate(request),
    'undici:client:beforeConnect': (message: BeforeConnect) => this.#onDial(message),
    'undici:client:sendHeaders': (message: SendHeaders) => this.#onSend(message),
    'undici:request:headers': (message: ResponseHeaders) => this.#onResponse(message),
    'undici:request:trailers': ({ request }: RequestMessage) => this.#finish(request, true),
    'undici:request:error': ({ request, error }: RequestMessage & { error?: StandinError }) =>
      this.#onError(request, error),
  }

  #onCreate(request: UndiciRequest): void {
    if (probe.takesRequest()) return
    const address = new URL(request.origin)
    const origin = originOf(destinationOf(address))
    if (request.method === 'CONNECT') {
      const dial = this.#dialling
      const isForDial = dial && originOfDial(dial).endsWith(`//${request.path}`)
      return void this.#tunnels.set(origin, [
        ...(this.#tunnels.get(origin) ?? []),
        isForDial ? dial : undefined,
      ])
    }
    const caller = this.#captureCaller?.() ?? currentAdapter()?.(undefined)
    const url = tryRequestUrl(request.path, address.origin)
    if (caller) this.#unfinished.set(request, { caller, origin, url })
  }

  #onDial(message: BeforeConnect): void {
    spareNextDial()
    if (probe.takesDial()) return
    const origin = originOfDial(message)
    this.#dialling = undefined
    const tunnels = this.#tunnels.get(origin)
    if (tunnels?.length) {
      const toServer = tunnels.shift()
      return toServer && this.#links.interceptTunnel(message, toServer)
    }
    // A real connection serves requests that are certain to pass, so that they meet its real TLS.
    const unsent = [...this.#unfinished].filter(
      ([, made]) => !made.socket && made.origin === origin,
    )
    const isForRealTraffic = unsent.every(([request, made]) => willPass(request, made))
    if (isForRealTraffic && (unsent.length > 0 || !this.#captureCaller)) return
    this.#links.interceptDial(message)
    this.#dialling = message
    void Promise.resolve().then(() => (this.#dialling = undefined))
  }

  #onSend({ request, socket, headers }: SendHeaders): void {
    const link = this.#links.get(socket)
    const made = this.#unfinished.get(request)
    const isUnixSocket = socket.remoteAddress === undefined
    if (request.method === 'CONNECT' || (!link && (!made || isUnixSocket)))
      return this.#finish(request, false)
    if (made) made.socket = socket
    // An upgraded request never finishes in any other way.
    const isUpgrade = /\r\nupgrade:/i.test(headers)
    if (isUpgrade) socket.once('close', () => this.#finish(request, false))

    const isDirect = made && !link && !isInMemory(socket) && willPass(request, made)
    if (isDirect) this.#watch(request, made)
    const caller = made?.caller ?? NO_MOCKS
    // HTTP/2 has no request line, and a transport of its own.
    if (!/^[^\r]* HTTP\/1\.1\r\n/.test(headers))
      return announceHttp2Request(isDirect ? 'direct' : caller)
    if (isDirect) return

    const { connection, upstream } = link ?? this.#links.adopt(socket)
    const origin = new URL(request.origin).origin
    if (!made) this.#unfinished.set(request, { caller, origin, url: undefined, socket })
    connection.expect({
      method: request.method,
      origin,
      ask: caller.ask,
      isUndici: true,
      startReal: upstream.start,
    })
  }

  #onResponse({ request, response }: ResponseHeaders): void {
    const made = this.#unfinished.get(request)
    made?.direct?.onHeaders(response)
    // Older versions do not announce what they send over HTTP/2, which has no status text.
    if (!made || made.socket || !response.statusText) return
    const symptom = `${request.method} ${redactUrl(made.url ?? made.origin)} was sent without being announced`
    made.caller.reportEscape(brokenHook('undici', symptom).message)
  }

  #onError(request: UndiciRequest, error: StandinError | undefined): void {
    const made = this.#unfinished.get(request)
    if (error?.code === 'ERR_STANDIN_BROKEN_HOOK') made?.caller.reportEscape(error.message)
    // Its real connection failed. The journal and the warning of a miss are due all the same.
    if (made && !made.socket && willPass(request, made)) this.#watch(request, made)
    this.#finish(request, false)
  }

  #watch(request: UndiciRequest, made: Unfinished): void {
    const stop = (error: Error): void => void made.socket?.destroy(error)
    made.direct = new DirectUndiciRequest(request, made.url!, made.caller, stop)
  }

  #finish(request: UndiciRequest, isComplete: boolean): void {
    this.#unfinished.get(request)?.direct?.finish(isComplete)
    this.#unfinished.delete(request)
    // Not at once: undici is still using the socket.
    if (!this.#captureCaller) void Promise.resolve().then(() => this.#windDown())
  }

  #windDown(): void {
    if (this.#captureCaller) return
    const busy = new Set(Array.from(this.#unfinished.values(), ({ socket }) => socket))
    // A request that is not yet sent may be given any of the sockets.
    if (busy.has(undefined) || this.#openCalls > 0) return
    this.#links.keepOnly(busy)
    if (busy.size === 0) this.#setSubscribed(false)
  }

  #setSubscribed(isSubscribed: boolean): void {
    if (isSubscribed === this.#isSubscribed) return
    this.#isSubscribed = isSubscribed
    const change = builtin('diagnostics_channel')[isSubscribed ? 'subscribe' : 'unsubscribe']
    for (const name of WATCHED) change(name, this.#listeners[name] as (message: unknown) => void)
  }
}

/** Handlers for a WebSocket are found by other means than a request's, so an upgrade is never certain. */
function willPass({ method, upgrade }: UndiciRequest, { caller, url }: Unfinished): boolean {
  return !upgrade && url !== undefined && caller.willPass(method, url)
}

function originOfDial({ connectParams }: BeforeConnect): string {
  return originOf(destinationOf(connectParams))
}

let watch: UndiciWatch | undefined

/**
 * Answers every copy of undici, Node's own `fetch` included, however it was reached.
 * undici announces each connection just before it dials, and that dial gets a socket in memory.
 */
export const undiciTransport: ConnectionTransport = (captureCaller) => {
  const current = (watch ??= new UndiciWatch())
  current.start(captureCaller)
  try {
    proveUndiciHooks()
  } catch (error) {
    current.stop()
    throw error
  }
  return () => current.stop()
}

/** Keeps undici intercepted for a call of `fetch`, even past `close()`. Returns how to let go. */
export function keepUndiciIntercepted(): (() => void) | undefined {
  return watch?.keepUp()
}
