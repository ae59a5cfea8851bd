// Run under each DOM emulator, with its `WebSocket` as the global one.
const assert = require('node:assert/strict')
const { once } = require('node:events')
const { ws } = require('../../../../dist/index.cjs')
const { setupServer } = require('../../../../dist/node.cjs')

// By its path, because under jsdom Jest would pick the package's stub for browsers.
const { WebSocketServer } = require('../node_modules/ws/index.js')

const SavedSocket = globalThis.WebSocket

function next(socket, type) {
  return new Promise((resolve) => socket.addEventListener(type, resolve, { once: true }))
}

async function ask(socket, data) {
  if (socket.readyState === 0) await next(socket, 'open')
  socket.send(data)
  return (await next(socket, 'message')).data
}

async function check(createSocket) {
  const real = new WebSocketServer({ host: '127.0.0.1', port: 0 })
  real.on('connection', (socket) => socket.on('message', (data) => socket.send(`real ${data}`)))
  await once(real, 'listening')
  const realUrl = `ws://127.0.0.1:${real.address().port}`
  const server = setupServer(
    ws.link('wss://chat.test').addEventListener('connection', ({ client }) => {
      client.addEventListener('message', (event) => event.stopPropagation())
      client.addEventListener('message', ({ data }) => {
        if (data === 'blob') client.send(new Blob([new Uint8Array([1, 2])]))
        else if (data === 'bye') client.close(4000, 'done')
        else client.send(data)
      })
    }),
    ws.link('wss://chat.test').addEventListener('connection', ({ client }) => {
      client.addEventListener('message', () => client.close(4999, 'not stopped'))
    }),
    ws.link(`${realUrl}/edited`).addEventListener('connection', ({ client, server }) => {
      server.connect()
      client.addEventListener('message', (event) => {
        event.preventDefault()
        server.send('edited')
      })
    }),
  )
  const seen = []
  const missed = []
  server.events.on('websocket:connection', ({ url }) => seen.push(url.pathname))
  server.listen({ onUnhandledRequest: (request) => missed.push(new URL(request.url).pathname) })
  try {
    const socket = createSocket('wss://chat.test')
    socket.binaryType = 'arraybuffer'
    let opened = 0
    socket.onopen = () => opened++
    assert.equal(await ask(socket, 'text'), 'text')
    assert.equal(opened, 1)
    assert.equal(new Uint8Array(await ask(socket, new Uint8Array([3, 4]))).join(), '3,4')
    assert.equal(new Uint8Array(await ask(socket, 'blob')).join(), '1,2')
    socket.send('bye')
    const { code, reason } = await next(socket, 'close')
    assert.equal(`${code} ${reason}`, '4000 done')

    assert.equal(await ask(createSocket(`${realUrl}/edited`), 'a'), 'real edited')
    assert.equal(await ask(createSocket(`${realUrl}/missed`), 'a'), 'real a')
    assert.equal(seen.join(), '/,/edited,/missed')
    assert.equal(missed.join(), '/missed')
  } finally {
    server.close()
    for (const client of real.clients) client.close()
    await new Promise((resolve) => real.close(resolve))
  }
}

module.exports = {
  'the global class': () => check((url) => new WebSocket(url)),
  'a class saved before listen()': () => check((url) => new SavedSocket(url)),
}
