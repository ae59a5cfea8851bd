import { isRecord, tryParse } from '../../../core/base/json.ts'
import type { GraphQLErrorEntry, GraphQLQuery } from '../types.ts'

export const SUBPROTOCOL = 'graphql-transport-ws'

/** Close codes of the protocol. */
export const BAD_REQUEST = 4400
export const UNAUTHORIZED = 4401
export const DUPLICATE_ID = 4409
export const TOO_MANY_INITS = 4429

export interface GraphQLSubscriptionPayload<Query extends GraphQLQuery = GraphQLQuery> {
  data?: Query | null
  errors?: readonly GraphQLErrorEntry[] | null
  extensions?: Record<string, unknown>
}

export type SubscribeFrame = { id: string; type: 'subscribe'; payload: Record<string, unknown> }
export type NextFrame = { id: string; type: 'next'; payload: GraphQLSubscriptionPayload }
export type ErrorFrame = { id: string; type: 'error'; payload: readonly GraphQLErrorEntry[] }
export type CompleteFrame = { id: string; type: 'complete' }

/** What a server says about one subscription. */
export type ResultFrame = NextFrame | ErrorFrame | CompleteFrame

export type Frame =
  | SubscribeFrame
  | ResultFrame
  | { type: 'connection_init' | 'connection_ack' | 'ping' | 'pong'; payload?: unknown }

/** Gives undefined for what is not a message of the protocol. */
export function parseFrame(data: unknown): Frame | undefined {
  const frame = typeof data === 'string' && tryParse(data)
  if (!isRecord(frame) || typeof frame.type !== 'string') return undefined
  const isComplete =
    frame.type !== 'subscribe' || (typeof frame.id === 'string' && isRecord(frame.payload))
  return isComplete ? (frame as Frame) : undefined
}

export function sendFrame(to: { send(data: string): void }, frame: Frame): void {
  to.send(JSON.stringify(frame))
}
