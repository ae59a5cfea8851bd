// Clients that break graphql-transport-ws, against the real graphql-ws server and against a mock.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { graphql, setupServer } from '../../support/standin.js'
import { startGraphQLServer } from './sockets.js'

const INIT = { type: 'connection_init' }
const SUBSCRIBE = { type: 'subscribe', id: '1', payload: { query: 'subscription A { idle }' } }

/** Each frame is sent once the one before it has been answered. */
const CONVERSATIONS = {
  'subscribing before connection_init': [4401, SUBSCRIBE],
  'a second connection_init': [4429, INIT, INIT],
  'an id that is in use': [4409, INIT, SUBSCRIBE, SUBSCRIBE],
  'a ping with a payload, then nonsense': [
    4400,
    { type: 'ping', payload: { a: 1 } },
    { type: 'x' },
  ],
}

function converse(url, frames) {
  const socket = new WebSocket(url.replace('http', 'ws'), 'graphql-transport-ws')
  const unsent = [...frames]
  const heard = []
  socket.onopen = () => socket.send(JSON.stringify(unsent.shift()))
  socket.onmessage = ({ data }) => (heard.push(JSON.parse(data)), socket.onopen())
  return new Promise((resolve) => {
    socket.onclose = ({ code, reason }) => resolve({ heard, code, reason })
  })
}

for (const [title, [code, ...frames]] of Object.entries(CONVERSATIONS)) {
  test(`${title} closes with ${code}`, async (t) => {
    t.mock.method(console, 'error', () => {})
    const { url } = await startGraphQLServer(t)
    const real = await converse(url, frames)
    assert.equal(real.code, code)

    const publish = ({ subscription }) => subscription.publish({ data: { idle: 0 } })
    const server = setupServer(graphql.link('https://api.test/graphql').subscription('A', publish))
    server.listen({ onUnhandledRequest: 'error' })
    t.after(() => server.close())
    assert.deepEqual(await converse('https://api.test/graphql', frames), real)
  })
}
