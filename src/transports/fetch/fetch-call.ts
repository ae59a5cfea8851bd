import { isNode, web } from '../../core/base/platform.ts'
import {
  copyOfRequest,
  type IncomingRequest,
  type RequestCopy,
} from '../../core/exchange/incoming-request.ts'
import { toBodyInit } from '../../core/http/body.ts'
import { applyHeaderEdits, type HeaderEdits } from '../../core/http/headers.ts'
import { ReplayableStream } from '../../core/http/replayable-stream.ts'
import { absoluteUrl } from '../absolute-url.ts'
import type { Redirect } from '../redirect.ts'
import { snapshotInit } from './init-snapshot.ts'
import { isRequest } from './is-request.ts'

export type FetchArguments = [input: RequestInfo | URL, init?: RequestInit]

/** The arguments of one call of `fetch`. It throws where `fetch` would reject them. */
export class FetchCall implements IncomingRequest {
  readonly method: string = 'GET'
  readonly url: string
  readonly credentials: RequestCredentials | undefined
  readonly redirect: RequestRedirect = 'follow'
  readonly mode: RequestMode | undefined
  readonly integrity: string | undefined
  readonly signal: AbortSignal | undefined
  readonly #input: Request | string
  readonly #init: RequestInit | undefined
  readonly #stream: ReplayableStream | undefined
  /** Built at once if there is anything to check, and then the first that handlers get. */
  #first: Request | undefined
  readonly #headers: Headers | undefined
  /** A request follows the caller's signal only for as long as something holds on to it. */
  readonly #handedOut: Request[] = []

  constructor(input: RequestInfo | URL, init?: RequestInit) {
    this.#init = init && snapshotInit(init)
    const given = isRequest(input) ? input : undefined
    this.#input = given ?? urlOrText(String(input))
    this.url = given?.url ?? (this.#input as string)
    // Without options there is nothing to check, unless the URL may have credentials in it.
    if (!given && !init && /^https?:[^@]*$/.test(this.url)) return

    this.signal = (init?.signal === undefined ? given?.signal : init.signal) ?? undefined
    if (isStreamed(init?.body)) this.#stream = new ReplayableStream(toStream(init.body))
    const request = (this.#first = this.#build())
    this.method = request.method
    this.credentials = request.credentials
    this.redirect = request.redirect ?? 'follow'
    this.mode = request.mode
    this.integrity = request.integrity
    this.#headers = request.headers
    // `fetch` uses up the body of the caller's request before it returns, so that resending fails.
    // Node's spares a body that the options replace.
    const isSpared = isNode() && (init?.body ?? null) !== null
    if (given?.body && !given.bodyUsed && !given.body.locked && !isSpared) {
      this.#handedOut.push(given)
      this.#input = new web.Request(given)
    }
  }

  header(name: string): string | null {
    return this.#headers?.get(name) ?? null
  }

  createRequest(): Request {
    const request = this.#first ?? this.#build()
    this.#first = undefined
    if (this.signal) this.#handedOut.push(request)
    return request
  }

  copy(): RequestCopy {
    const headers = this.#headers ?? []
    const body = this.#init?.body
    if (typeof body === 'string') return { headers, body }
    if (this.#stream) return { headers, body: this.#stream.watch() }
    if (this.method === 'GET' || this.method === 'HEAD') return { headers, body: null }
    // With its own headers, because each copy of a form has a boundary of its own.
    return copyOfRequest(this.#build())
  }

  /** The arguments for the real `fetch`: the caller's own, as far as they can be. */
  forward(edits: HeaderEdits): FetchArguments {
    if (edits.size === 0) return [this.#input, this.#freshInit()]
    const headers = this.#givenHeaders()
    applyHeaderEdits(headers, edits)
    return [this.#input, { ...this.#freshInit(), headers }]
  }

  /** The call that follows a redirect. */
  async follow({ url, method, keepsBody, droppedHeaders }: Redirect): Promise<FetchCall> {
    const previous = this.#build()
    // Expo reads a stream to its end before it sends it, and so can send it again.
    if (keepsBody && this.#stream && !('_bodyInit' in previous))
      throw new TypeError('A streamed body cannot be sent again.')
    const { headers, credentials, mode, cache, integrity, keepalive, referrerPolicy } = previous
    for (const name of droppedHeaders) headers.delete(name)
    const hasBody = keepsBody && previous.body !== null && method !== 'GET' && method !== 'HEAD'
    const body = hasBody ? await bodyOf(previous) : null
    const carried = { credentials, mode, cache, integrity, keepalive, referrerPolicy }
    const init = { ...carried, ...this.#init, method, headers, body, signal: this.signal }
    return new FetchCall(url, init)
  }

  #givenHeaders(): Headers {
    const input = this.#input
    return new web.Headers(this.#init?.headers ?? (typeof input === 'object' ? input.headers : []))
  }

  #build(): Request {
    const input = this.#input
    // A clone, so that the caller's body is still there for the real network.
    const hasBody = typeof input === 'object' && input.body !== null
    const source = hasBody && !input.bodyUsed && !input.body?.locked ? input.clone() : input
    return new web.Request(source, this.#freshInit())
  }

  /** The options, with a body that is unread and of a kind that this runtime knows. */
  #freshInit(): RequestInit | undefined {
    const init = this.#init
    if (!init?.body || typeof init.body === 'string') return init
    return { ...init, body: this.#stream?.open() ?? toBodyInit(init.body) }
  }
}

/** What is no URL is left for `Request` to refuse, in this runtime's words. */
function urlOrText(text: string): string {
  try {
    return absoluteUrl(text)
  } catch {
    return text
  }
}

/** React Native's `Request` has no stream, and garbles text that is given back to it as bytes. */
function bodyOf(request: Request): Promise<ArrayBuffer> | BodyInit | undefined {
  // Not by the lack of `body`: Firefox has none either.
  return '_bodyInit' in request ? (request._bodyInit as BodyInit) : request.arrayBuffer()
}

function isStreamed(body: unknown): body is AsyncIterable<Uint8Array> {
  return (
    typeof body === 'object' &&
    body !== null &&
    ('getReader' in body || (isNode() && Symbol.asyncIterator in body))
  )
}

function toStream(body: AsyncIterable<Uint8Array>): ReadableStream<Uint8Array> {
  // Node also takes async iterables, and its `Response` knows how to read them.
  return 'getReader' in body ? (body as ReadableStream) : new web.Response(body as BodyInit).body!
}
