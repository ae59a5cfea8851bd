import type { ClientHttp2Stream, OutgoingHttpHeaders, ServerHttp2Stream } from 'node:http2'
import type { Network } from '../../../core/exchange/network.ts'

/** One stream that a client has opened. */
export interface Call {
  /** The client's end. An error that destroys it is the error that the client reports. */
  readonly client: ClientHttp2Stream
  readonly ask: Network
  /** Starts the same request on the real network, in the way that the client would have. */
  startReal(
    headers: OutgoingHttpHeaders,
    options: { endStream: boolean; waitForTrailers: boolean },
  ): ClientHttp2Stream
}

/** A request that has arrived, and the ends through which to answer or fail it. */
export interface Http2Exchange {
  readonly call: Call
  readonly stream: ServerHttp2Stream
}
