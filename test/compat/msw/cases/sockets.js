import assert from 'node:assert/strict'
import { once } from 'node:events'
import { WebSocketServer } from 'ws'

export function sockets({ ws }) {
  /** What a client gets from a real server that says "price", with `react` listening in between. */
  async function receivedWith({ t, listen }, react) {
    const real = new WebSocketServer({ host: '127.0.0.1', port: 0 })
    await once(real, 'listening')
    real.on('connection', (peer) => peer.send('price'))
    t.after(() => (real.clients.forEach((peer) => peer.terminate()), real.close()))
    const url = `ws://127.0.0.1:${real.address().port}/`
    listen(
      { onUnhandledRequest: 'bypass' },
      ws.link(url).addEventListener('connection', ({ client, server }) => {
        server.connect()
        server.addEventListener('message', (event) => react(client, event))
      }),
    )
    const received = []
    const socket = new WebSocket(url)
    await new Promise((resolve) => {
      socket.onmessage = ({ data }) => received.push(data) && data === 'footnote' && resolve()
      socket.onclose = resolve
    })
    socket.close()
    return received
  }

  return {
    async "a real server's message arrives before what a listener sends in reaction"(context) {
      const received = await receivedWith(context, (client) => client.send('footnote'))
      assert.deepEqual(received, ['price', 'footnote'])
    },

    async 'and before the listener closes the client'(context) {
      assert.deepEqual(await receivedWith(context, (client) => client.close()), ['price'])
    },

    async 'unless the listener prevents it'(context) {
      const replace = (client, event) => (client.send('footnote'), event.preventDefault())
      assert.deepEqual(await receivedWith(context, replace), ['footnote'])
    },

    async "a refused socket's error event has a cause"({ mock }) {
      mock()
      const [event] = await once(new WebSocket('ws://live.test'), 'error')
      assert.ok(event.cause instanceof Error)
    },
  }
}
