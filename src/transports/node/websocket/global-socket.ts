import type { Mock } from '../../../core/dispatch/mock.ts'
import { createSocketClass } from '../../../protocols/websocket/socket-class/socket-class.ts'
import { toHttpUrl } from '../../../protocols/websocket/socket-url.ts'
import { patch } from '../../patch.ts'
import { passWithTicket, PLAIN_PASS } from '../tickets.ts'

/** Connects the global `WebSocket`, whoever's it is, straight to the handlers. Returns how to stop. */
export function interceptGlobalSocket(mocks: () => readonly Mock[]): () => void {
  const Real = globalThis.WebSocket
  // A project may put the `ws` package here, and use its methods. Its handshake is caught anyway.
  if (typeof Real !== 'function' || 'on' in Object(Real.prototype)) return () => {}
  const Mocked = createSocketClass(Real, mocks, (url, dial) => {
    // Node's own `WebSocket` tries again after a 401.
    const handshake = { method: 'GET', url: toHttpUrl(url.href), repeatsOn401: true }
    return passWithTicket(handshake, PLAIN_PASS, dial)
  })
  return patch(globalThis, 'WebSocket', Mocked)
}
