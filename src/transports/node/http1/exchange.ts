import type { ClientRequest, IncomingMessage, RequestOptions, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import type { Ask } from '../caller.ts'

/** One request that a client is about to write to a connection. */
export interface Call {
  readonly method: string
  readonly origin: string
  readonly ask: Ask
  readonly isUndici?: boolean
  /** Starts the same request on the real network, in the way that the client would have. */
  startReal(head: Pick<RequestOptions, 'method' | 'path' | 'headers'>): ClientRequest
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
