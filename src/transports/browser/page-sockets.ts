import { answersRequests } from '../../core/handlers/any-handler.ts'
import { SOCKET_CLASS, socketFallbacksOf } from '../../core/handlers/connection-handler.ts'
import { warn } from '../../core/log.ts'
import type { Mock } from '../../core/mock.ts'
import { patch } from '../patch.ts'

/** Replaces the page's `WebSocket`, if a handler has brought the means. Returns how to undo it. */
export function interceptSockets(mocks: () => readonly Mock[]): (() => void) | undefined {
  const handlers = mocks().flatMap((mock) => mock.scope().handlers.list())
  const takers = handlers.flatMap((handler) => (answersRequests(handler) ? [] : handler))
  takers.push(...socketFallbacksOf(handlers))
  const createClass = takers.find((handler) => handler[SOCKET_CLASS])?.[SOCKET_CLASS]
  if (createClass) return patch(globalThis, 'WebSocket', createClass(WebSocket, mocks))
  if (takers.length > 0) warn('No WebSocket is mocked. Import ws from "standin", not from msw.')
  return undefined
}
