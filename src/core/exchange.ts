import { redactUrl } from './diagnostics/redaction.ts'
import type { Failures } from './failures.ts'
import type { ConnectionHandles } from './handlers/connection-handler.ts'
import type { AnyHandler } from './handlers/any-handler.ts'
import { applyHeaderEdits, diffHeaders, unguardHeaders, type HeaderEdits } from './headers.ts'
import type { BodySource } from './journal/kept-body.ts'
import type { Network, ResponseTap } from './network.ts'
import { web } from './platform.ts'
import type { Store } from './store.ts'
import { splitUrl, type UrlParts } from './url.ts'

/** A client's request, as a transport describes it. */
export interface IncomingRequest {
  readonly method: string
  /** Absolute and normalised. */
  readonly url: string
  /** Reads a header without building a `Request`. The name is in lower case. */
  header(name: string): string | null
  /** Builds the standard `Request`. Each call gives one whose body is unread. */
  createRequest(): Request
  /** For the journal, where a `Request` would cost too much or disturb its body's other readers. */
  copy?(): RequestCopy
  /** Tells whether the client has given up, without building a `Request`. */
  readonly signal?: { readonly aborted: boolean } | undefined
  /** Whether the copy of a real response comes from `clone()`. */
  readonly teesResponse?: boolean
  /** Whether the transport feeds the `tap` of a `Pass`, and asks again for each redirect. */
  readonly isTappable?: boolean
  /** What a browser loads it for, such as `'script'`. Left out for calls made by code. */
  readonly destination?: string
  /** `'same-origin'` if left out. */
  readonly credentials?: RequestCredentials
  /** For a WebSocket handshake: its connection, and what to say if nothing handles it. */
  readonly webSocket?: { connection: ConnectionHandles; subject: string; advice: string }
}

export interface RequestCopy {
  readonly headers: HeadersInit
  readonly body: BodySource
}

const NO_EDITS: HeaderEdits = new Map()

/** One request on its way through the handlers. The `Request` is built only if something asks. */
export class Exchange {
  readonly incoming: IncomingRequest
  readonly method: string
  readonly url: UrlParts
  /** Puts another request to the same mocks, for a request that is made of several. */
  readonly network: Network
  /** In the order in which they matched. */
  readonly matchedHandlers: AnyHandler[] = []
  /** Those of the scope that was asked last, for a resolver that fails after it has answered. */
  failures: Failures | undefined
  /** That of the scope that is being asked. */
  store: Store | undefined
  /** Why no handler matched, once that has been put into words. */
  diagnosis: string | undefined
  /** Set by a handler that lets the request pass, and wants to see the real response. */
  tap: ResponseTap | undefined
  #abortReason: Error | undefined
  #abortListeners: Array<(reason: Error) => void> = []
  #id: string | undefined
  #cookieHeader: string | undefined
  #built: { request: Request; initialHeaders: Headers } | undefined

  constructor(incoming: IncomingRequest, network: Network) {
    this.incoming = incoming
    this.network = network
    this.method = incoming.method
    this.url = splitUrl(incoming.url)
  }

  get id(): string {
    return (this.#id ??= createRequestId())
  }

  /** The request, with a body that can be read even if an earlier handler has read it. */
  get request(): Request {
    const current = this.#built?.request
    if (current && !current.bodyUsed && !current.body?.locked) return current

    const request = this.incoming.createRequest()
    this.#extendSignal(request)
    const edits = this.headerEdits
    if (this.#cookieHeader) setCookieHeader(request, this.#cookieHeader)
    this.#built = { request, initialHeaders: new web.Headers(request.headers) }
    applyHeaderEdits(request.headers, edits)
    return request
  }

  /** What handlers changed in the request's headers. The jar's cookies are not among it. */
  get headerEdits(): HeaderEdits {
    const built = this.#built
    return built ? diffHeaders(built.initialHeaders, built.request.headers) : NO_EDITS
  }

  get cookieHeader(): string {
    return this.#built
      ? (this.#built.request.headers.get('cookie') ?? '')
      : (this.#cookieHeader ?? this.incoming.header('cookie') ?? '')
  }

  /** Replaces the `Cookie` header that handlers see. A real server gets the client's own. */
  set cookieHeader(value: string) {
    this.#cookieHeader = value
    if (!this.#built) return
    setCookieHeader(this.#built.request, value)
    this.#built.initialHeaders.set('cookie', value)
  }

  /** The request's signal, without the new request that a used body would call for. */
  get signal(): AbortSignal {
    return (this.#built?.request ?? this.request).signal
  }

  /** Whether its scope has given it up. A client's abort shows in `signal` only. */
  get isAborted(): boolean {
    return this.#abortReason !== undefined
  }

  abort(reason: Error): void {
    this.#abortReason ??= reason
    for (const listener of this.#abortListeners.splice(0)) listener(reason)
  }

  onAbort(listener: (reason: Error) => void): void {
    if (this.#abortReason) listener(this.#abortReason)
    else this.#abortListeners.push(listener)
  }

  offAbort(listener: (reason: Error) => void): void {
    this.#abortListeners = this.#abortListeners.filter((other) => other !== listener)
  }

  /** Makes `request.signal` abort with the exchange too. The work waits until someone asks for it. */
  #extendSignal(request: Request): void {
    const clientSignal = request.signal as AbortSignal | undefined
    let aborter: AbortController | undefined
    const get = (): AbortSignal => {
      if (aborter) return aborter.signal
      const created = (aborter = new web.AbortController())
      const follow = (): void => created.abort(clientSignal?.reason)
      if (clientSignal?.aborted) follow()
      else clientSignal?.addEventListener('abort', follow)
      this.onAbort((reason) => created.abort(reason))
      return created.signal
    }
    Object.defineProperty(request, 'signal', { get, configurable: true })
  }

  /** For messages, and so without credentials: `GET https://api.test/users`. */
  toString(): string {
    return `${this.method} ${redactUrl(this.url.href)}`
  }
}

const ID_PREFIX = /* @__PURE__ */ Math.random().toString(16).slice(2, 10)
let requestCount = 0

export function createRequestId(): string {
  return `${ID_PREFIX}${++requestCount}`
}

function setCookieHeader(request: Request, value: string): void {
  request.headers.set('cookie', value)
  if (request.headers.has('cookie')) return
  unguardHeaders(request, request.headers)
  request.headers.set('cookie', value)
}
