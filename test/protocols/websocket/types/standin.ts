// Exported without annotations, so each inferred type must be one that a declaration can name.
import { ws } from 'msw'
import { setupServer } from 'msw/node'

export const chat = ws.link('wss://chat.test')
export const handler = chat.addEventListener('connection', () => {})

setupServer(handler).listen({
  onUnhandledFrame({ frame }) {
    if (frame.protocol === 'http') frame.data.request.url.trim()
    else frame.data.connection.client.url.href.trim()
  },
})
