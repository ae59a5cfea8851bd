import type { Socket } from 'node:net'

const offered = new WeakMap<object, () => Socket>()

/**
 * undici dials before it is known which protocol it will speak. If it starts an HTTP/2 session
 * on the socket in memory that it was given, the HTTP/2 transport takes that socket over.
 */
export function offerToHttp2(socket: Socket, dialReal: () => Socket): void {
  offered.set(socket, dialReal)
}

/** How to open the real connection that an offered socket stands for. */
export function realDialOf(socket: object): (() => Socket) | undefined {
  return offered.get(socket)
}
