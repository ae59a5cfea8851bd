import assert from 'node:assert/strict'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { test } from 'node:test'
import { Server } from 'socket.io'
import { io } from 'socket.io-client'
import { networkUseOf } from '../../support/mocking.js'
import * as standin from './library.js'
import { createContext } from './support.js'

// This is the extension in docs/websocket.md.
class SocketIo extends standin.WebSocketExtension {
  connect() {
    const session = { sid: 'mock', upgrades: [], pingInterval: 1e9, pingTimeout: 1e9 }
    return `0${JSON.stringify(session)}`
  }
  receive(data) {
    if (data.startsWith('40')) return '40{"sid":"mock"}'
  }
  decode(data) {
    if (data.startsWith('42[')) return JSON.parse(data.slice(2))
  }
  encode(message) {
    return `42${JSON.stringify(message)}`
  }
}

const options = { timeout: 15_000 }

function connect(t, url) {
  const socket = io(url, { transports: ['websocket'], reconnection: false, forceNew: true })
  t.after(() => socket.disconnect())
  return Object.assign(socket, { next: (name) => new Promise((done) => socket.once(name, done)) })
}

async function startSocketIo(t) {
  const http = createServer().listen(0, '127.0.0.1')
  const server = new Server(http)
  server.on('connection', (socket) => {
    socket.on('greet', (name) => socket.emit('greeting', `Hello, ${name}`))
    socket.on('bytes', (bytes, reply) => reply(bytes.reverse()))
  })
  t.after(() => server.close())
  await once(http, 'listening')
  return `http://127.0.0.1:${http.address().port}`
}

test('socket.io-client talks to a link, with no network', options, async (t) => {
  const { mock, on } = createContext(t, standin)
  const greet = ({ client }) =>
    client.addEventListener('message', ({ data: [, name] }) => client.send(['greeting', name]))
  mock(on('https://chat.test', greet, { extensions: [new SocketIo()] }))
  const used = await networkUseOf(async () => {
    const socket = connect(t, 'https://chat.test').emit('greet', 'Ada')
    assert.equal(await socket.next('greeting'), 'Ada')
  })
  assert.deepEqual(used, [])
})

test('a link stands between a real client and a real server', options, async (t) => {
  const { mock, on } = createContext(t, standin)
  const url = await startSocketIo(t)
  mock(
    on(url, ({ client, server }) => {
      server.connect()
      server.addEventListener('message', (event) => {
        if (typeof event.data !== 'string') return
        event.preventDefault()
        client.send(event.data.replace('Hello', 'Mocked'))
      })
    }),
  )
  const socket = connect(t, url).emit('greet', 'Ada')
  assert.equal(await socket.next('greeting'), 'Mocked, Ada')
  assert.deepEqual(await socket.emitWithAck('bytes', Buffer.of(1, 2)), Buffer.of(2, 1))
})

test('an unhandled client obeys the strategy', options, async (t) => {
  const { mock, listen, printed } = createContext(t, standin)
  const url = await startSocketIo(t)
  const strict = mock()
  const error = await connect(t, url).next('connect_error')
  assert.equal(error.description.error.code, 'ERR_STANDIN_UNHANDLED_REQUEST')
  strict.close()

  listen({})
  assert.equal(await connect(t, url).emit('greet', 'Ada').next('greeting'), 'Hello, Ada')
  assert.equal(printed.warn.length, 1)
})
