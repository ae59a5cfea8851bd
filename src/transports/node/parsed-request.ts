import type { Readable, Writable } from 'node:stream'
import { web } from '../../core/base/platform.ts'
import type {
  IncomingRequest,
  OpenRequest,
  RequestCopy,
} from '../../core/exchange/incoming-request.ts'
import { toBodyInit } from '../../core/http/body.ts'
import { ReplayableStream } from '../../core/http/replayable-stream.ts'
import { createAborter } from './abort.ts'
import { joinedValue, withoutPseudo, type HeaderLines } from './raw-headers.ts'
import { pump, toWebStream } from './streams.ts'

interface RequestParts {
  readonly method: string
  readonly url: string
  readonly lines: HeaderLines
  /** Undefined if the request has none. */
  readonly body: Readable | Uint8Array | undefined
  /** Called when a handler reads the body, but not when it is only forwarded. */
  readonly onBodyRead?: () => void
}

/** How a request looks to handlers, where that is not how it looks on the wire. */
export interface RequestView {
  readonly url: string
  readonly lines: HeaderLines
  /** What a `Request` holds and a connection does not carry, such as `credentials`. */
  readonly fields?: Partial<Request>
}

/** `Request` refuses these, though `node:http` can send them. */
const FORBIDDEN_METHOD = /^(CONNECT|TRACE|TRACK)$/

/** A request that was read off an HTTP/1 or HTTP/2 connection. */
export class ParsedRequest implements IncomingRequest {
  readonly method: string
  /** As they were sent. */
  readonly lines: HeaderLines
  view: RequestView
  isTappable = true
  staysLocal = false
  isFromPage = false
  delivered: Promise<unknown> | undefined
  destination: string | undefined
  readonly #parts: RequestParts
  #replay: ReplayableStream | undefined
  #aborter: AbortController | undefined
  #isAborted = false
  #isForwarded = false
  /** A request follows a signal only for as long as something holds on to it. */
  readonly #handedOut: Request[] = []

  constructor(parts: RequestParts) {
    this.method = parts.method
    this.view = parts
    this.lines = parts.lines
    this.#parts = parts
  }

  get url(): string {
    return this.view.url
  }

  get credentials(): RequestCredentials | undefined {
    return this.view.fields?.credentials
  }

  get isRepeatable(): boolean {
    const { body } = this.#parts
    return body === undefined || ArrayBuffer.isView(body)
  }

  get isAborted(): boolean {
    return this.#isAborted
  }

  get signal(): { aborted: boolean } {
    return { aborted: this.#isAborted }
  }

  get isForwarded(): boolean {
    return this.#isForwarded
  }

  header(name: string): string | null {
    return joinedValue(this.view.lines, name)
  }

  createRequest(url: string = this.url): Request {
    const { method } = this
    const isForbidden = FORBIDDEN_METHOD.test(method)
    // Clients such as Elasticsearch's send a body with GET, which `Request` refuses too.
    const isDisguised = isForbidden || (this.#parts.body && (method === 'GET' || method === 'HEAD'))
    const { headers, body, signal } = this.open()

    const request = new web.Request(url, {
      credentials: this.credentials,
      method: isDisguised ? 'POST' : method,
      headers,
      body: ArrayBuffer.isView(body) ? body : toBodyInit(body),
      signal,
      duplex: 'half',
    } as RequestInit)
    this.#handedOut.push(request)
    const fields = isDisguised ? { ...this.view.fields, method } : this.view.fields
    return fields ? withFields(request, fields) : request
  }

  open(): OpenRequest & { body: Uint8Array<ArrayBuffer> | ReadableStream<Uint8Array> | null } {
    this.#aborter ??= createAborter()
    if (this.#isAborted) this.#aborter.abort()
    const onRead = this.#parts.onBodyRead
    return {
      headers: withoutPseudo(this.view.lines),
      body: this.#wholeBody() ?? this.#replayOfBody()?.open({ onRead }) ?? null,
      signal: this.#aborter.signal,
    }
  }

  copy(): RequestCopy {
    return {
      headers: withoutPseudo(this.view.lines),
      body: this.#wholeBody() ?? this.#replayOfBody()?.watch() ?? null,
    }
  }

  /** For a dev server, which hears from its pages what a connection does not carry. */
  markAsFromPage(destination: string, credentials?: RequestCredentials): void {
    const { url, lines } = this.view
    const fields = { destination: destination as RequestDestination, credentials }
    this.view = { url, lines, fields }
    this.destination = destination
    this.isFromPage = true
  }

  /** The client has gone before the response was complete. */
  abort(): void {
    this.#isAborted = true
    this.#aborter?.abort()
  }

  /** Writes the whole body, including what handlers have read. Says whether it got to the end. */
  async sendBody(target: Writable): Promise<boolean> {
    const { body } = this.#parts
    this.#isForwarded = true
    if (ArrayBuffer.isView(body)) return (target.write(body), true)
    return body ? pump(this.#replay?.open() ?? toWebStream(body), target) : true
  }

  /** Takes in the rest of an unfinished upload, so that the client is not left blocked. */
  async drainBody(): Promise<void> {
    const reader = this.#replayOfBody()?.open().getReader()
    try {
      while (reader && !(await reader.read()).done);
    } catch {
      // The client gave up on the upload, which whoever reads the body is told.
    }
  }

  #wholeBody(): Uint8Array<ArrayBuffer> | undefined {
    const { body } = this.#parts
    return ArrayBuffer.isView(body) ? (body as Uint8Array<ArrayBuffer>) : undefined
  }

  #replayOfBody(): ReplayableStream | undefined {
    const { body } = this.#parts
    if (ArrayBuffer.isView(body)) return undefined
    return body && (this.#replay ??= new ReplayableStream(toWebStream(body)))
  }
}

/** Not through the constructor, which refuses some of them beside a streamed body. */
function withFields(request: Request, fields: Partial<Request>): Request {
  const clone = request.clone.bind(request)
  for (const [name, value] of Object.entries(fields)) {
    if (value !== undefined && value !== request[name as keyof Request])
      Object.defineProperty(request, name, { value })
  }
  return Object.defineProperty(request, 'clone', { value: () => withFields(clone(), fields) })
}
