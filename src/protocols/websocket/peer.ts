import type { WebSocketData } from '../../core/exchange/connection-handles.ts'

export const CONNECTING = 0
export const OPEN = 1
export const CLOSING = 2
export const CLOSED = 3

export const NORMAL_CLOSURE = 1000
/** Stands for a close frame with no code in it. */
export const NO_STATUS = 1005
/** Stands for a connection that ended with no close frame. */
export const ABNORMAL_CLOSURE = 1006
export const INTERNAL_ERROR = 1011

export interface Closure {
  readonly code: number
  readonly reason: string
  readonly wasClean: boolean
}

export function closure(code: number, reason = ''): Closure {
  return { code, reason, wasClean: code !== ABNORMAL_CLOSURE }
}

/** The client or the real server, as a transport reaches it. It keeps messages in order. */
export interface Peer {
  readonly socket?: WebSocket
  send(data: WebSocketData): void
  close(closure: Closure): void
}

export interface ClientPeer extends Peer {
  /** Completes the handshake. */
  open(): void
  /** Fires the client's `error` event, if it has one that can be fired from outside. */
  signalError(): void
  /** Opens the connection that the client asked for, in the way that the client would have. */
  dial(listener: PeerListener): Peer
}

/** What a transport reports of a peer. `onClose` comes once, and last. */
export interface PeerListener {
  onOpen(): void
  onMessage(data: WebSocketData): void
  onError(error?: unknown): void
  onClose(closure: Closure): void
}
