import { FAULT } from '../base/symbols.ts'
import type { HeaderEdits } from '../http/headers.ts'
import { discardBody } from '../http/response-copy.ts'
import type { IncomingRequest } from './incoming-request.ts'

/** What a transport must do with a request. */
export type Verdict = Respond | Pass | Fail

export type FaultKind = 'refused' | 'reset' | 'timeout' | 'dns' | 'truncated'

export interface Respond {
  readonly type: 'respond'
  /** Nothing but the transport reads this response. */
  readonly response: Response
  /** The body will break off. A transport that has a connection cuts the connection instead. */
  readonly fault?: 'truncated'
}

/** Send the client's request to the real network. */
export interface Pass {
  readonly type: 'pass'
  readonly headerEdits: HeaderEdits
  /** Whether `bypass()` made the request. */
  readonly bypassed?: boolean
  /**
   * The transport calls `observe` with a copy of the real response, which may be left unread, or with
   * nothing once no response can come. Until that call, the request counts as in flight.
   */
  readonly observe?: ((response?: Response) => void) | undefined
  /** If this returns false, the copy that `observe` gets needs no body. */
  readonly wantsBody?: (headers: Headers) => boolean
  /** Only for a request that `isTappable`. */
  readonly tap?: ResponseTap | undefined
}

export interface TappedHead {
  readonly status: number
  readonly statusText?: string | undefined
  readonly lines: ReadonlyArray<readonly [name: string, value: string]>
}

/**
 * Receives a real response as it is on the wire, still encoded. The transport calls a tap as each
 * part arrives, so the tap has finished before the client sees the end. A tap never throws.
 */
export interface ResponseTap {
  head(head: TappedHead): void
  write(chunk: Uint8Array): void
  end(): void
  /** The response broke off, or none came. A call after `end()` is ignored. */
  fail(): void
}

/** Fail the request, as the client would on a network error. */
export interface Fail {
  readonly type: 'fail'
  /** Why standin refused the request. Absent for `HttpResponse.error()`. */
  readonly error?: Error
  /** The handler's own reason for a network error. */
  readonly cause?: Error | undefined
  /** What the handler returned, which msw gives as the `cause` of a failed `fetch`. */
  readonly errorResponse?: Response
  /** For a transport whose client can tell one network error from another. */
  readonly fault?: Exclude<FaultKind, 'truncated'>
}

export function faultVerdict(response: Response, method: string): Respond | Fail | undefined {
  return (response as { [FAULT]?(method: string): Respond | Fail })[FAULT]?.(method)
}

/** All that a transport knows of the handlers. It never rejects. */
export type Network = (request: IncomingRequest) => Promise<Verdict>

/** Starts turning one kind of client's traffic into calls of `network`, and returns how to stop. */
export type Transport = (network: Network) => () => void

/**
 * Lets a test decide before the mocks that a page or process runs itself. `askOwn` asks those
 * mocks, if there are any.
 */
export type Ahead = (request: IncomingRequest, askOwn?: () => Promise<Verdict>) => Promise<Verdict>

/** Lets go of what a verdict holds, when its client has left and nobody will carry it out. */
export function abandon(verdict: Verdict, reason?: unknown): void {
  if (verdict.type === 'respond') discardBody(verdict.response, reason)
  if (verdict.type === 'pass') verdict.observe?.()
}

/** What `fetch` rejects with. The wording is msw's, which tests match. */
export function errorOf({ error, errorResponse, cause: reason }: Fail): Error {
  const cause = reason ?? errorResponse
  return error ?? new TypeError('Failed to fetch', cause && { cause })
}
