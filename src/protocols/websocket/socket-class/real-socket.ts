import { ABNORMAL_CLOSURE, closure, type Closure, type Peer, type PeerListener } from '../peer.ts'
import { isClientCode } from './socket-arguments.ts'

/** A `WebSocket` to the real server, as a peer. */
export function toPeer(socket: WebSocket, listener: PeerListener): Peer {
  let hasOpened = false
  let hasClosed = false
  const onClose = ({ code, reason, wasClean }: Closure): void => {
    if (hasClosed) return
    hasClosed = true
    listener.onClose({ code, reason, wasClean })
  }
  socket.addEventListener('open', () => {
    hasOpened = true
    listener.onOpen()
  })
  socket.addEventListener('message', ({ data }) => listener.onMessage(data))
  socket.addEventListener('error', (event) => {
    if (hasClosed) return
    listener.onError((event as ErrorEvent).error)
    // Before Node 24, no `close` follows a failed handshake.
    if (!hasOpened) onClose(closure(ABNORMAL_CLOSURE))
  })
  socket.addEventListener('close', onClose)
  return {
    socket,
    send: (data) => socket.send(data as string),
    close: ({ code, reason }) => (isClientCode(code) ? socket.close(code, reason) : socket.close()),
  }
}
