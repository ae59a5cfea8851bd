import type { Socket } from 'node:net'
import type { Caller } from '../caller.ts'

/** Gives the socket up, and says how to open the real connection that it stands for. */
type Yield = () => () => Socket

const offered = new WeakMap<object, Yield>()

/**
 * undici and grpc-js dial before they start a session. If one starts an HTTP/2 session on the
 * socket in memory that it was given, the HTTP/2 transport takes that socket over.
 */
export function offerToHttp2(socket: Socket, onClaim: Yield): void {
  offered.set(socket, onClaim)
}

export function claimSocket(socket: object): ReturnType<Yield> | undefined {
  return offered.get(socket)?.()
}

let announced: Caller | 'direct' | undefined

/**
 * undici says which request it is about to send, in an async context that may be another caller's.
 * A request that is `'direct'` has been shown to the mocks already, and is to be left alone.
 */
export function announceHttp2Request(caller: Caller | 'direct'): void {
  announced = caller
  void Promise.resolve().then(takeAnnounced)
}

export function takeAnnounced(): typeof announced {
  const taken = announced
  announced = undefined
  return taken
}
