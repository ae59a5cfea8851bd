import type { Readable, Writable } from 'node:stream'
import type { IncomingRequest, RequestCopy } from '../../core/exchange.ts'
import { web } from '../../core/platform.ts'
import { ReplayableStream } from '../../core/replayable-stream.ts'
import { createAborter } from './abort.ts'
import { withoutPseudo, type HeaderLines } from './raw-headers.ts'
import { pump, toWebStream } from './streams.ts'

interface RequestParts {
  readonly method: string
  readonly url: string
  readonly lines: HeaderLines
  /** Undefined if the request has none. */
  readonly body: Readable | undefined
  /** Called when a handler reads the body, but not when it is only forwarded. */
  readonly onBodyRead?: () => void
}

/** `Request` refuses these, though `node:http` can send them. */
const FORBIDDEN_METHOD = /^(CONNECT|TRACE|TRACK)$/

/** A request that was read off an HTTP/1 or HTTP/2 connection. */
export class ParsedRequest implements IncomingRequest {
  readonly method: string
  readonly url: string
  readonly lines: HeaderLines
  readonly #parts: RequestParts
  #replay: ReplayableStream | undefined
  #aborter: AbortController | undefined
  #isAborted = false
  #isForwarded = false
  /** A request follows a signal only for as long as something holds on to it. */
  readonly #handedOut: Request[] = []

  constructor(parts: RequestParts) {
    this.method = parts.method
    this.url = parts.url
    this.lines = parts.lines
    this.#parts = parts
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
    let joined: string | null = null
    for (const [lineName, value] of this.lines) {
      if (lineName.length !== name.length || lineName.toLowerCase() !== name) continue
      joined = joined === null ? value : joined + (name === 'cookie' ? '; ' : ', ') + value
    }
    return joined
  }

  createRequest(url: string = this.url): Request {
    const { method } = this
    const isForbidden = FORBIDDEN_METHOD.test(method)
    // Clients such as Elasticsearch's send a body with GET, which `Request` refuses too.
    const isDisguised = isForbidden || (this.#parts.body && (method === 'GET' || method === 'HEAD'))
    this.#aborter ??= createAborter()
    if (this.#isAborted) this.#aborter.abort()

    const request = new web.Request(url, {
      method: isDisguised ? 'POST' : method,
      headers: withoutPseudo(this.lines),
      body: this.#replayOfBody()?.open({ onRead: this.#parts.onBodyRead }),
      signal: this.#aborter.signal,
      duplex: 'half',
    } as RequestInit)
    this.#handedOut.push(request)
    return isDisguised ? withMethod(request, method) : request
  }

  copy(): RequestCopy {
    return { headers: withoutPseudo(this.lines), body: this.#replayOfBody()?.watch() ?? null }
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

  #replayOfBody(): ReplayableStream | undefined {
    const { body } = this.#parts
    return body && (this.#replay ??= new ReplayableStream(toWebStream(body)))
  }
}

function withMethod(request: Request, method: string): Request {
  const clone = request.clone.bind(request)
  return Object.defineProperties(request, {
    method: { value: method },
    clone: { value: () => withMethod(clone(), method) },
  })
}
