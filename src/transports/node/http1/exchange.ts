import type { ClientRequest, IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import type { Verdict } from '../../../core/exchange/network.ts'
import { isHttpUrl } from '../../../core/http/url.ts'
import { absoluteUrl } from '../../absolute-url.ts'
import type { Ask } from '../caller.ts'
import type { ParsedRequest } from '../parsed-request.ts'
import type { HeaderLines } from '../raw-headers.ts'

export interface RelayedHead {
  readonly method: string
  readonly path: string | undefined
  readonly lines: HeaderLines
}

/** One request that a client is about to write to a connection. */
export interface Call {
  readonly method: string
  readonly origin: string
  readonly ask: Ask
  /** Set where the handlers have been asked before the request is parsed. */
  readonly asked?: { readonly request: ParsedRequest; readonly verdict: Promise<Verdict> }
  /** Called once the request has crossed its connection. */
  onArrival?(): void
  readonly isUndici?: boolean
  /** Starts the same request on the real network, in the way that the client would have. */
  startReal(head: RelayedHead): ClientRequest
  /** Changes the headers of the response, be it a handler's or the real server's. */
  editHead?(lines: HeaderLines): HeaderLines
  /** What to answer if the real server gives no response. By default the client gets the error. */
  onUnreachable?(error: Error): Response
}

/** A request that has arrived, and the ends through which to answer or fail it. */
export interface Http1Exchange {
  readonly call: Call
  readonly incoming: IncomingMessage
  readonly outgoing: ServerResponse
  /** The client's socket. An error that destroys it is the error that the client reports. */
  readonly client: Socket
}

/** Hangs up in mid-response, after what has been written so far has arrived. */
export function breakOff(outgoing: ServerResponse): void {
  if (outgoing.socket) outgoing.socket.end()
  else outgoing.destroy()
}

export function requestUrl(target: string, origin: string): string {
  // A request to a proxy names its whole URL. Joined as text, so that `//a` stays a path.
  return absoluteUrl(isHttpUrl(target) ? target : origin + (target.startsWith('/') ? target : '/'))
}

/** Undefined for a target that makes no URL. The server in memory will report that. */
export function tryRequestUrl(target: string, origin: string): string | undefined {
  try {
    return requestUrl(target, origin)
  } catch {
    return undefined
  }
}
