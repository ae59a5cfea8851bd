import type { Socket } from 'node:net'

/** Gives the socket up, and says how to open the real connection that it stands for. */
type Yield = () => () => Socket

const offered = new WeakMap<object, Yield>()

/**
 * undici dials before it is known which protocol it will speak. If it starts an HTTP/2 session
 * on the socket in memory that it was given, the HTTP/2 transport takes that socket over.
 */
export function offerToHttp2(socket: Socket, onClaim: Yield): void {
  offered.set(socket, onClaim)
}

export function claimSocket(socket: object): ReturnType<Yield> | undefined {
  return offered.get(socket)?.()
}
