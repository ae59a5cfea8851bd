import type { Peer, PeerListener } from '../peer.ts'
import { isClientCode } from './socket-arguments.ts'

/** A `WebSocket` to the real server, as a peer. */
export function toPeer(socket: WebSocket, listener: PeerListener): Peer {
  socket.addEventListener('open', () => listener.onOpen())
  socket.addEventListener('message', ({ data }) => listener.onMessage(data))
  socket.addEventListener('error', (event) => listener.onError((event as ErrorEvent).error))
  socket.addEventListener('close', ({ code, reason, wasClean }) =>
    listener.onClose({ code, reason, wasClean }),
  )
  return {
    socket,
    send: (data) => socket.send(data as string),
    close: ({ code, reason }) => (isClientCode(code) ? socket.close(code, reason) : socket.close()),
  }
}
