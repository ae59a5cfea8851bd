import type { WebSocketData } from '../exchange/connection-handles.ts'
import type { AnyHandler } from '../handlers/any-handler.ts'
import type { Decoded } from '../scope/visit.ts'

export type Outcome =
  /** A handler is still at work. */
  | 'pending'
  | 'mocked'
  /** A handler matched, and it went to the real network. */
  | 'passthrough'
  /** No handler matched. Whether it went out was up to `onUnhandledRequest`. */
  | 'unhandled'
  /** A resolver threw, and the client got a 500. */
  | 'error'
  /** A resolver returned a network error. */
  | 'failed'
  /** The client or `reset()` aborted the request before there was an answer. */
  | 'aborted'

/** One request. The entry goes on changing until the request is complete. */
export interface JournalEntry {
  /** The `requestId` that resolvers and events get. */
  readonly id: string
  /** The request, whose body can be read any number of times. */
  readonly request: Request
  /** The response, whose body can be read any number of times. Undefined while there is none. */
  readonly response: Response | undefined
  /** The handler that answered or threw, or else the last one that matched. */
  readonly handler: AnyHandler | undefined
  /** What became of the request, such as `'mocked'` or `'unhandled'`. */
  readonly outcome: Outcome
  /** What the resolver threw, or what the request was refused with. */
  readonly error: unknown
  /** Why no handler matched, as it was reported. A miss that `onUnhandledRequest` allows has none. */
  readonly diagnosis: string | undefined
  /** In milliseconds since the epoch. */
  readonly startedAt: number
  /** In milliseconds, up to the response's headers. Undefined until it is complete. */
  readonly duration: number | undefined
  /** For a request that a GraphQL handler matched. */
  readonly operation: JournalOperation | undefined
  /** The request and the response as plain data, from a handler that knows their format. */
  readonly decoded: Decoded | undefined
  /** For a WebSocket connection that a handler took. */
  readonly frames: readonly JournalFrame[] | undefined
}

export interface JournalOperation {
  readonly type: string
  readonly name: string
  readonly variables: Record<string, unknown>
}

export interface JournalFrame {
  readonly from: 'client' | 'server'
  readonly data: WebSocketData
  /** In milliseconds since the epoch. */
  readonly at: number
}
