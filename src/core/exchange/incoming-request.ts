import { web } from '../base/platform.ts'
import type { ConnectionHandles } from './connection-handles.ts'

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
  /** For a source that reads every request, where a `Request` would cost more than the answer. */
  open?(): OpenRequest
  /** Tells whether the client has given up, without building a `Request`. */
  readonly signal?: { readonly aborted: boolean } | undefined
  /** Whether `createRequest()` always gives the same headers, and has no other effect. */
  readonly isRepeatable?: boolean
  /** Whether the copy of a real response comes from `clone()`. */
  readonly teesResponse?: boolean
  /** Whether the transport feeds the `tap` of a `Pass`, and asks again for each redirect. */
  readonly isTappable?: boolean
  /**
   * Whether the transport itself deals with a request that passes, and reports on it, in place of
   * the real network.
   */
  readonly staysLocal?: boolean
  /** Resolves once a client in another process has its answer. */
  readonly delivered?: Promise<unknown> | undefined
  /** The original, where a real port dispatches one request again in another form. */
  readonly readingOf?: IncomingRequest
  /** Set by a dev server, whose mock answers both its own code and its pages. */
  readonly isFromPage?: boolean
  /** What a browser loads the URL for, such as `'script'`. Left out for calls made by code. */
  readonly destination?: string | undefined
  /** `'same-origin'` if left out. */
  readonly credentials?: RequestCredentials
  /** For a WebSocket handshake: its connection, and what to say if nothing handles it. */
  readonly webSocket?: { connection: ConnectionHandles; subject: string; advice: string }
}

export interface RequestCopy {
  readonly headers: HeadersInit
  readonly body: BodySource
}

/** What a `Request` would hold, with a body that is unread. */
export interface OpenRequest extends RequestCopy {
  /** Aborts when the client gives up. It may be the client's own, and outlive the request. */
  readonly signal: AbortSignal | undefined
}

export type Whole = string | Uint8Array<ArrayBuffer> | null

export type BodySource = Whole | ReadableStream<Uint8Array> | Promise<string | ArrayBuffer>

/** Uses the request's body up. */
export function openRequest(request: Request): OpenRequest {
  return { ...copyOfRequest(request), signal: request.signal }
}

/** Uses the request's body up. */
export function copyOfRequest(request: Request): { headers: Headers; body: BodySource } {
  const { method, headers, body } = request
  if (body !== undefined) return { headers, body }
  if (method === 'GET' || method === 'HEAD') return { headers, body: null }
  // Firefox's requests have no stream. React Native has no decoder either, and throws on a form.
  const read = async (): Promise<string | ArrayBuffer> =>
    web.TextDecoder ? request.arrayBuffer() : request.text()
  return { headers, body: read() }
}
