import type { IncomingRequest } from '../../../core/exchange/incoming-request.ts'
import { unguardHeaders } from '../../../core/http/headers.ts'
import type { RequestHead } from '../protocol.ts'

/** A request that the worker has relayed. */
export class RelayedRequest implements IncomingRequest {
  readonly teesResponse = true
  readonly method: string
  readonly url: string
  readonly destination: string
  readonly credentials: RequestCredentials
  readonly #head: RequestHead
  readonly #body: ArrayBuffer | undefined
  readonly signal: AbortSignal | undefined

  constructor(head: RequestHead, body: ArrayBuffer | undefined, signal: AbortSignal | undefined) {
    this.method = head.method
    this.url = head.url
    this.destination = head.destination
    this.credentials = head.credentials
    this.#head = head
    this.#body = body?.byteLength ? body : undefined
    this.signal = signal
  }

  header(name: string): string | null {
    return this.#head.headers.find((header) => header[0] === name)?.[1] ?? null
  }

  createRequest(): Request {
    const { url, mode, destination, ...init } = this.#head
    // On the page's own origin, 'cors' does the same as 'no-cors', and lets bypass() keep a Range.
    const isOwnFile = mode === 'no-cors' && url.startsWith(`${origin}/`)
    const request = new Request(url, {
      ...init,
      // Scripts may not ask for this mode, and cannot set a destination.
      mode: mode === 'navigate' ? 'same-origin' : isOwnFile ? 'cors' : mode,
      body: this.#body,
      signal: this.signal,
    })
    // In this mode the constructor drops what the browser itself sends, such as a video's Range.
    if (mode === 'no-cors') unguardHeaders(request, init.headers)
    // A request follows a signal only while it lives, and a handler may keep just the signal.
    return withFields(request, { mode, destination, signal: this.signal ?? request.signal })
  }
}

/** Sets fields that the constructor cannot, in a way that survives `clone()`. */
function withFields(request: Request, fields: Partial<Request>): Request {
  const clone = (): Request => {
    const copy = Request.prototype.clone.call(request)
    if (fields.mode === 'no-cors') unguardHeaders(copy, request.headers)
    return withFields(copy, fields)
  }
  for (const [name, value] of Object.entries({ ...fields, clone })) {
    Object.defineProperty(request, name, { value, configurable: true, writable: true })
  }
  return request
}
