// Compiles against msw 2, msw 3 and standin.
import {
  http,
  ws,
  WebSocketHandler,
  type AnyHandler,
  type WebSocketData,
  type WebSocketEventListener,
  type WebSocketHandlerConnection,
  type WebSocketLink,
} from 'msw'
import { setupServer } from 'msw/node'

const chat: WebSocketLink = ws.link('wss://chat.test/:room')

function greet({ client }: WebSocketHandlerConnection): void {
  client.send(new Blob([client.id, client.url.pathname]))
}

const listener: WebSocketEventListener<'connection'> = (connection) => {
  const { client, server, params, info } = connection
  const offered: string | string[] | undefined = info.protocols
  greet(connection)
  server.connect()
  client.addEventListener('message', (event) => {
    const data: WebSocketData = event.data
    event.preventDefault()
    chat.broadcastExcept([client], data)
  })
  server.addEventListener('close', ({ code, reason }) => client.close(code, reason), { once: true })
  server.send(`${params.room} ${offered}`)
  // @ts-expect-error an object is not a message
  client.send({})
  // @ts-expect-error a client has no such event
  client.addEventListener('error', () => {})
}

const handler: WebSocketHandler = chat.addEventListener('connection', listener)
const handlers: AnyHandler[] = [handler, http.get('/', () => {})]
for (const each of setupServer(...handlers).listHandlers()) {
  if (each.kind === 'websocket') each.id.trim()
  else each.info.header.trim()
}
for (const client of chat.clients) client.send(new Uint8Array(1))
ws.onUpgrade = ({ request, params }) => new Response(request.url + params.room, { status: 401 })

// @ts-expect-error a link has no such event
chat.addEventListener('message', () => {})
