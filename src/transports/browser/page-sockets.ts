import { warn } from '../../core/base/log.ts'
import { SOCKET_CLASS } from '../../core/base/symbols.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { answersRequests } from '../../core/handlers/any-handler.ts'
import { socketFallbacksOf } from '../../core/handlers/connection-handler.ts'
import { handlersOf } from '../../core/scope/handler-set.ts'
import type { createSocketClass } from '../../protocols/websocket/socket-class/socket-class.ts'
import { patch } from '../patch.ts'

type BringsSocketClass = { [SOCKET_CLASS]?: typeof createSocketClass }

/** Replaces the page's `WebSocket`, if a handler has brought the means. Returns how to undo it. */
export function interceptSockets(mocks: () => readonly Mock[]): (() => void) | undefined {
  const handlers = mocks().flatMap((mock) => handlersOf(mock.scope()).list())
  const takers = handlers.flatMap((handler) => (answersRequests(handler) ? [] : handler))
  takers.push(...socketFallbacksOf(handlers))
  const createClass = takers
    .map((handler) => (handler as BringsSocketClass)[SOCKET_CLASS])
    .find(Boolean)
  if (createClass) return patch(globalThis, 'WebSocket', createClass(WebSocket, mocks))
  if (takers.length > 0)
    warn('No WebSocket is mocked. Import ws from this version of "standin", not from msw.')
  return undefined
}
