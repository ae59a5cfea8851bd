import { web } from '../base/platform.ts'
import type { afterRealTime } from '../base/real-timers.ts'
import { isCommonAsset } from '../http/common-assets.ts'
import { applyHeaderEdits, diffHeaders, unguardHeaders, type HeaderEdits } from '../http/headers.ts'
import { redactUrl } from '../http/redaction.ts'
import { splitUrl, type UrlParts } from '../http/url.ts'
import { openRequest, type IncomingRequest, type OpenRequest } from './incoming-request.ts'
import type { Network, ResponseTap } from './network.ts'

/** A property, and not a private field, so that a proxy of the request finds it too. */
const GET_SIGNAL: unique symbol = /* @__PURE__ */ Symbol('signal')

/** One getter for all requests keeps them one shape, which is faster. */
const EXTENDED_SIGNAL: PropertyDescriptor & ThisType<{ [GET_SIGNAL](): AbortSignal }> = {
  get(): AbortSignal {
    return this[GET_SIGNAL]()
  },
  configurable: true,
}

const NO_EDITS: HeaderEdits = new Map()

/** The facts of one request. The `Request` is built only if something asks. */
export class Exchange {
  readonly incoming: IncomingRequest
  readonly method: string
  readonly url: UrlParts
  /** Puts another request to the same mocks, for a request that is made of several. */
  readonly network: Network
  /** Set by a handler that lets the request pass, and wants to see the real response. */
  tap: ResponseTap | undefined
  /** Set by `explore()`, to time a resolver's `delay()` in its own way. */
  clock: typeof afterRealTime | undefined
  #abortReason: Error | undefined
  #abortListeners: Array<(reason: Error) => void> = []
  #id: string | undefined
  #cookieHeader: string | undefined
  /**
   * `initialHeaders` is left out where the transport can give the headers again, since few requests
   * need them.
   */
  #built: { request: Request; initialHeaders: Headers | undefined } | undefined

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
    const isRepeatable = this.incoming.isRepeatable && !this.#cookieHeader
    this.#built = {
      request,
      initialHeaders: isRepeatable ? undefined : new web.Headers(request.headers),
    }
    applyHeaderEdits(request.headers, edits)
    return request
  }

  /** The request's parts as handlers see them. It builds no `Request` if the transport can do without. */
  open(): OpenRequest {
    const isAsSent = !this.#built && !this.#cookieHeader
    return (isAsSent && this.incoming.open?.()) || openRequest(this.request)
  }

  /** Reads a header without building the `Request`. The name is in lower case. */
  header(name: string): string | null {
    return this.incoming.header(name)
  }

  /** What handlers changed in the request's headers. The jar's cookies do not count as a change. */
  get headerEdits(): HeaderEdits {
    return this.#built ? diffHeaders(this.#initialHeaders(), this.#built.request.headers) : NO_EDITS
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
    this.#initialHeaders().set('cookie', value)
  }

  /**
   * The request's signal. Unlike `request.signal`, this builds no new `Request` once the body is
   * used.
   */
  get signal(): AbortSignal {
    return (this.#built?.request ?? this.request).signal
  }

  /** Whether a reset has aborted the request. An abort by the client shows in `signal` only. */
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

  #initialHeaders(): Headers {
    return (this.#built!.initialHeaders ??= new web.Headers(this.incoming.createRequest().headers))
  }

  /** Makes `request.signal` abort with the exchange too. The work waits until someone asks for it. */
  #extendSignal(request: Request): void {
    const clientSignal = request.signal as AbortSignal | undefined
    let aborter: AbortController | undefined
    const getSignal = (): AbortSignal => {
      if (aborter) return aborter.signal
      const created = (aborter = new web.AbortController())
      const follow = (): void => created.abort(clientSignal?.reason)
      if (clientSignal?.aborted) follow()
      else clientSignal?.addEventListener('abort', follow)
      this.onAbort((reason) => created.abort(reason))
      return created.signal
    }
    Object.defineProperty(request, GET_SIGNAL, { value: getSignal })
    Object.defineProperty(request, 'signal', EXTENDED_SIGNAL)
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

/**
 * Whether the browser is loading one of the page's own files. A call made by code is never an
 * asset, even if its URL ends in `.json`.
 */
export function isPageAsset({ incoming, url }: Exchange): boolean {
  return Boolean(incoming.destination) && isCommonAsset(url)
}
