// Compiles against msw 2 and standin.
import type { WebSocketHandlerEventMap } from 'msw'
import { ws } from 'msw/core/ws'
import { setupServer } from 'msw/node'

const listener = (...[{ client }]: WebSocketHandlerEventMap['connection']) => client.close()
const server = setupServer(ws.link(/chat/).addEventListener('connection', listener))
server.listen({ onUnhandledRequest: (request, print) => void (request.url && print.warning()) })
