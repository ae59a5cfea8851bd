// Compiles against msw 3 and standin.
import type { UnhandledFrameHandle, UnhandledFrameStrategy } from 'msw'
import { setupServer } from 'msw/node'
import { ws, WebSocketExtension, type WebSocketData, type WebSocketExtensionContext } from 'msw/ws'

type Message = { type: 'join'; room: string } | { type: 'leave' }

class Json extends WebSocketExtension<Message, { leave(): void }> {
  encode(message: Message) {
    return JSON.stringify(message)
  }
  *decode(data: WebSocketData): Generator<Message> {
    yield JSON.parse(String(data))
  }
  extend({ client }: WebSocketExtensionContext<Message>) {
    return { leave: () => client.send({ type: 'leave' }) }
  }
}

declare const counting: WebSocketExtension<Message, { count: number }>

const chat = ws.link('wss://chat.test', { extensions: [counting, new Json()] })
const server = setupServer(
  chat.addEventListener('connection', ({ client, leave, count }) => {
    client.addEventListener('message', ({ data }) => {
      if (data.type === 'join') chat.broadcast({ type: 'join', room: data.room + count.toFixed() })
      else leave()
    })
    // @ts-expect-error raw data is not this extension's message
    client.send('text')
  }),
)

const strategy: UnhandledFrameStrategy = 'error'
const onUnhandledFrame: UnhandledFrameHandle = ({ frame, defaults }) => {
  if (frame.protocol === 'ws') defaults.warn()
}
server.listen({ onUnhandledFrame })
server.listen({ onUnhandledFrame: strategy })
server.events.on('websocket:error', ({ url, error }) => console.log(url.href, error))
// @ts-expect-error no such strategy
server.listen({ onUnhandledFrame: 'fail' })
