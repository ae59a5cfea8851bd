import type { EventEmitter } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { builtin } from '../node/builtins.ts'
import { editLines, serialiseHead, toLines } from '../node/raw-headers.ts'
import { patch } from '../patch.ts'
import type { Front } from './front.ts'

/** Requests that a front has seen. With several Vite servers, it stands before a server more than once. */
const seen = new WeakSet<IncomingMessage>()

/** Shows a server's requests to `front` before its listeners. Returns how to stop. */
export function standBefore(server: EventEmitter | null | undefined, front: Front): () => void {
  const target: EventEmitter = server ?? builtin('net').Server.prototype
  const own = Object.hasOwn(target, 'emit') ? target.emit : undefined
  const madeUpgradable = new Set<EventEmitter>()
  let isActive = true
  const restore = patch(target, 'emit', function (this: EventEmitter, event, ...args) {
    const [incoming, ...rest] = args as [IncomingMessage, ...unknown[]]
    const isRequest = event === 'request' || event === 'upgrade'
    // standin's own servers, which answer over connections in memory, never listen.
    const isWatched = isActive && Reflect.get(this, 'listening')
    if (isWatched && event === 'connection' && this.listenerCount('upgrade') === 0) {
      madeUpgradable.add(this.on('upgrade', declineUpgrade))
    }
    if (isWatched && isRequest && !seen.has(incoming)) {
      seen.add(incoming)
      if (front.takes(event, incoming, ...rest)) return true
    }
    return Reflect.apply(own ?? Object.getPrototypeOf(target).emit, this, [event, ...args])
  })
  if (!server) {
    for (const outgoing of unansweredResponses()) {
      if (!seen.has(outgoing.req)) front.addScripts(outgoing)
      seen.add(outgoing.req)
    }
  }
  return () => {
    isActive = false
    restore()
    for (const changed of madeUpgradable) changed.off('upgrade', declineUpgrade)
  }
}

/**
 * Node gives up a socket only if the server listens for `upgrade`, and one such as Express does not.
 * So this listens. An upgrade that nobody wants is read again as the plain request that it would have been.
 */
function declineUpgrade(
  this: EventEmitter,
  incoming: IncomingMessage,
  socket: Socket,
  rest: Uint8Array,
): void {
  if (this.listenerCount('upgrade') > 1) return
  const { method, url, httpVersion, rawHeaders } = incoming
  const lines = editLines(toLines(rawHeaders), new Map([['upgrade', null]]))
  socket.unshift(rest)
  socket.unshift(serialiseHead(`${method} ${url} HTTP/${httpVersion}`, lines), 'latin1')
  this.emit('encrypted' in socket ? 'secureConnection' : 'connection', socket)
}

/** Next.js listens before it reads its configuration, and no public API lists what has come by then. */
function unansweredResponses(): ServerResponse[] {
  type Handle = { _httpMessage?: unknown }
  const handles = (process as { _getActiveHandles?(): Handle[] })._getActiveHandles?.() ?? []
  const { ServerResponse } = builtin('http')
  return handles.flatMap(({ _httpMessage: it }) =>
    it instanceof ServerResponse && !it.headersSent ? (it as ServerResponse) : [],
  )
}
