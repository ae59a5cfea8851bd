// What standin and msw agree on.
import assert from 'node:assert/strict'
import { ask, bytesOf, echo, inbox, ROOM } from './support.js'

const forward = ({ server }) => server.connect()

export const cases = {
  async 'messages go both ways, in order'({ mock, on, connect }) {
    mock(
      on(ROOM, (connection) => {
        connection.client.send('one')
        connection.client.send('two ✓')
        echo()(connection)
      }),
    )
    const socket = connect()
    assert.deepEqual(await socket.events.take(3), ['open', 'one', 'two ✓'])
    socket.send('a')
    socket.send('')
    assert.deepEqual(await socket.events.take(2), ['echo a', 'echo '])
  },

  async 'a listener gets the URL, the params and the subprotocols'({ mock, on, open }) {
    const seen = inbox()
    mock(on('wss://chat.test/rooms/:name', seen.push))
    const socket = await open('wss://chat.test/rooms/a%20b?token=1', ['v2', 'v1'])
    const { client, params, info } = await seen.next()
    assert.equal(client.url.href, 'wss://chat.test/rooms/a%20b?token=1')
    assert.equal(typeof client.id, 'string')
    assert.deepEqual({ ...params }, { name: 'a b' })
    assert.deepEqual(info, { protocols: ['v2', 'v1'] })
    assert.equal(socket.protocol, 'v2')
  },

  'paths match as they do in msw'({ on }) {
    for (const [path, url, expected, baseUrl] of [
      [ROOM, `${ROOM}?query`, true],
      [ROOM, 'https://chat.test/room', true],
      [ROOM, 'ws://chat.test/room', false],
      [ROOM, `${ROOM}/more`, false],
      ['*', ROOM, true],
      ['*/room', ROOM, true],
      [/^wss:.*room$/, ROOM, true],
      ['wss://chat.test', 'wss://chat.test/socket.io/?EIO=4', true],
      ['/room', ROOM, true, 'https://chat.test/page'],
      ['/room', ROOM, false, 'https://other.test'],
    ]) {
      assert.equal(on(path, () => {}).test(url, { baseUrl }), expected, `${path} for ${url}`)
    }
  },

  async 'binary data keeps its bytes'({ mock, on, open }) {
    mock(
      on(ROOM, ({ client }) => client.addEventListener('message', ({ data }) => client.send(data))),
    )
    const socket = await open()
    const bytes = new Uint8Array([0, 1, 2, 255])
    for (const [data, expected] of [
      [bytes.buffer, [0, 1, 2, 255]],
      [bytes.subarray(1, 3), [1, 2]],
      [new DataView(bytes.buffer, 3), [255]],
      [new Blob([bytes]), [0, 1, 2, 255]],
    ]) {
      assert.deepEqual(await bytesOf(await ask(socket, data)), expected)
    }
  },

  async 'a handler closes with any code'({ mock, on, open }) {
    mock(
      on(ROOM, ({ client }) =>
        client.addEventListener('message', ({ data }) => client.close(...JSON.parse(data))),
      ),
    )
    assert.equal(await ask(await open(), '[]'), 'close 1000')
    assert.equal(await ask(await open(), '[1008, "no"]'), 'close 1008 no')
    assert.equal(await ask(await open(), '[4401, "née"]'), 'close 4401 née')
    // Some clients report an error first, when there is no close frame.
    const dropped = await open()
    dropped.send('[1006]')
    while ((await dropped.events.next()) !== 'close 1006');
  },

  async 'a handler hears the client close'({ mock, on, open }) {
    const closes = inbox()
    mock(on(ROOM, ({ client }) => client.addEventListener('close', closes.push)))
    const socket = await open()
    socket.close(4000, 'done')
    const { code, reason } = await closes.next()
    assert.deepEqual([code, reason], [4000, 'done'])
    assert.equal(await socket.events.next(), 'close 4000 done')
  },

  async 'listeners can be removed, or be for once'({ mock, on, open }) {
    mock(
      on(ROOM, (connection) => {
        const { client } = connection
        const removed = () => client.send('removed')
        client.addEventListener('message', removed)
        client.removeEventListener('message', removed)
        client.addEventListener('message', () => client.send('once'), { once: true })
        echo()(connection)
      }),
    )
    const socket = await open()
    socket.send('a')
    socket.send('b')
    assert.deepEqual(await socket.events.take(3), ['once', 'echo a', 'echo b'])
  },

  async 'every matching handler gets the connection, the newest first'({ mock, on, open }) {
    const server = mock(on(ROOM, echo('first')), on('*/other', echo('no')), on('*', echo('second')))
    server.use(on(ROOM, echo('added')))
    const before = await open()
    before.send('a')
    assert.deepEqual(await before.events.take(3), ['added a', 'first a', 'second a'])

    server.resetHandlers()
    assert.equal(await ask(await open(), 'b'), 'first b')
    assert.equal(await ask(before, 'c'), 'added c')
  },

  async 'stopPropagation() keeps an event from later handlers'({ mock, on, open }) {
    const stop = (connection) => {
      connection.client.addEventListener('message', (event) => {
        if (event.data === 'handler') event.stopPropagation()
        if (event.data === 'listener') event.stopImmediatePropagation()
      })
      echo('own')(connection)
    }
    mock(on(ROOM, stop), on(ROOM, echo('next')))
    const socket = await open()
    for (const message of ['handler', 'listener', 'all']) socket.send(message)
    assert.deepEqual(await socket.events.take(3), ['own handler', 'own all', 'next all'])
  },

  async 'a link broadcasts to its clients'({ mock, ws, open }) {
    const link = ws.link(ROOM)
    const clients = []
    mock(link.addEventListener('connection', ({ client }) => void clients.push(client)))
    const [a, b, c] = [await open(), await open(), await open()]
    link.broadcastExcept(clients[0], 'not a')
    link.broadcastExcept([clients[0], clients[1]], 'only c')
    link.broadcast('all')
    assert.deepEqual(await a.events.take(1), ['all'])
    assert.deepEqual(await b.events.take(2), ['not a', 'all'])
    assert.deepEqual(await c.events.take(3), ['not a', 'only c', 'all'])
    assert.deepEqual([...link.clients], clients)
  },

  async 'handlers added in a boundary stay in it'({ mock, on, open }) {
    const server = mock(on(ROOM, echo('outer')))
    const inside = server.boundary(async (name) => {
      server.use(on(ROOM, echo(name)))
      return ask(await open(), 'x')
    })
    assert.deepEqual(await Promise.all([inside('a'), inside('b')]), ['a x', 'b x'])
    assert.equal(await ask(await open(), 'x'), 'outer x')
  },

  async 'server.connect() forwards both ways'({ mock, on, open, startReal }) {
    const real = await startReal()
    mock(
      on(real.url, ({ server }) => {
        server.connect()
        server.send('early')
      }),
    )
    const socket = await open(real.url, ['v1'])
    assert.equal(await socket.events.next(), 'real early')
    assert.equal(await ask(socket, 'a'), 'real a')
    assert.deepEqual(await bytesOf(await ask(socket, new Uint8Array([7, 8]))), [7, 8])
    assert.equal(await ask(socket, 'bye'), 'close 4001 real')
    const offered = real.requests.map(({ headers }) => headers['sec-websocket-protocol'])
    assert.deepEqual(offered, ['v1'])
  },

  async 'preventDefault() stops the forwarding of one event'({ mock, on, open, startReal }) {
    const real = await startReal()
    mock(
      on(real.url, ({ client, server }) => {
        server.connect()
        client.addEventListener('message', (event) => {
          if (event.data !== 'secret') return
          event.preventDefault()
          server.send('edited')
        })
        server.addEventListener('message', (event) => {
          event.preventDefault()
          client.send(event.data.toUpperCase())
        })
        server.addEventListener('close', (event) => {
          event.preventDefault()
          client.send(`closed ${event.code}`)
        })
      }),
    )
    const socket = await open(real.url)
    assert.equal(await ask(socket, 'secret'), 'REAL EDITED')
    assert.equal(await ask(socket, 'bye'), 'closed 4001')
    assert.equal(socket.readyState, 1)
  },

  async 'the message that makes a handler connect is not forwarded'(context) {
    const { mock, on, open, startReal } = context
    const real = await startReal()
    mock(
      on(real.url, ({ client, server }) =>
        client.addEventListener('message', () => server.connect(), { once: true }),
      ),
    )
    const socket = await open(real.url)
    socket.send('first')
    assert.equal(await ask(socket, 'second'), 'real second')
  },

  async 'server.close() leaves the client open'({ mock, on, open, startReal }) {
    const real = await startReal()
    mock(
      on(real.url, ({ client, server }) => {
        server.connect()
        server.addEventListener('open', () => server.close())
        server.addEventListener('close', ({ code }) => client.send(`closed ${code}`))
      }),
    )
    const socket = await open(real.url)
    assert.equal(await socket.events.next(), 'closed 1000')
    assert.match(await real.events.next(), /^close/)
    assert.equal(socket.readyState, 1)
  },

  async 'a real server that refuses fails the client'({ mock, on, connect, startReal }) {
    const real = await startReal({ verifyClient: () => false })
    const errors = []
    mock(
      on(real.url, ({ server }) => {
        forward({ server })
        server.addEventListener('error', ({ type }) => errors.push(type))
      }),
    )
    const { events } = connect(real.url)
    while ((await events.next()) !== 'close 1006');
    assert.deepEqual(errors, ['error'])
  },

  async 'the server cannot be used before connect()'({ mock, on, open }) {
    const seen = inbox()
    mock(on(ROOM, seen.push))
    await open()
    const { server } = await seen.next()
    assert.throws(() => server.send('a'), /server\.connect\(\)/)
    assert.throws(() => server.close(), /server\.connect\(\)/)
  },

  async 'a listener that throws closes the connection'({ mock, on, connect, printed }) {
    const error = new Error('Broken')
    const server = mock(
      on(ROOM, () => {
        throw error
      }),
    )
    const thrown = []
    server.events.on('unhandledException', (event) => thrown.push([event.url.href, event.error]))
    const { events } = connect()
    while ((await events.next()) !== 'close 1011 Broken');
    assert.deepEqual(thrown, [[ROOM, error]])
    assert.match(printed.error.join('\n'), /Broken/)
  },

  async 'each connection is announced once'({ mock, on, open, startReal, connectionEvent }) {
    const real = await startReal()
    const server = mock(on(ROOM, echo()), on(real.url, forward))
    const seen = []
    server.events.on(connectionEvent, ({ url, protocols }) => seen.push([url.href, protocols]))
    await open(ROOM, ['v1'])
    await ask(await open(real.url), 'a')
    assert.deepEqual(seen, [
      [ROOM, ['v1']],
      [real.url, undefined],
    ])
  },

  async 'an unhandled connection goes out with a warning'({ listen, open, startReal, printed }) {
    const real = await startReal()
    listen({})
    assert.equal(await ask(await open(real.url), 'a'), 'real a')
    assert.equal(printed.warn.length, 1)
    assert.ok(printed.warn[0].includes(real.url) && printed.warn[0].includes('WebSocket'))
  },

  async '"bypass" lets it out in silence'({ listen, open, startReal, printed, unhandledOption }) {
    const real = await startReal()
    listen({ [unhandledOption]: 'bypass' })
    assert.equal(await ask(await open(real.url), 'a'), 'real a')
    assert.deepEqual(printed, { warn: [], error: [] })
  },

  async '"error" keeps it from the network'({ mock, connect, startReal, printed }) {
    const real = await startReal()
    mock()
    assert.equal(await connect(real.url).events.next(), 'error')
    assert.ok(printed.error[0].includes(real.url))
    assert.deepEqual(real.requests, [])
  },

  async "run() takes a caller's own connection objects"({ ws, WebSocketHandler }) {
    const sent = inbox()
    const fields = { id: 'own', url: new URL(ROOM), send: sent.push, close() {} }
    const client = Object.assign(new EventTarget(), fields)
    const connection = { client, server: new EventTarget(), info: { protocols: [] } }
    const handler = ws.link('/:name').addEventListener('connection', echo())
    assert.ok(handler instanceof WebSocketHandler)
    assert.equal(handler.kind, 'websocket')

    assert.equal(await handler.run(connection, { baseUrl: 'https://other.test' }), null)
    const result = await handler.run(connection, { baseUrl: 'https://chat.test' })
    assert.deepEqual({ ...result.params }, { name: 'room' })
    client.dispatchEvent(new MessageEvent('message', { data: 'a' }))
    assert.equal(await sent.next(), 'echo a')
  },
}

export const casesOfMsw2 = {
  async 'onUnhandledRequest gets the handshake'({ listen, open, startReal, printed }) {
    const real = await startReal()
    const seen = []
    listen({
      onUnhandledRequest(request, print) {
        seen.push([new URL(request.url).host, request.headers.get('upgrade')])
        print.warning()
      },
    })
    assert.equal(await ask(await open(real.url), 'a'), 'real a')
    assert.deepEqual(seen, [[new URL(real.url).host, 'websocket']])
    assert.equal(printed.warn.length, 1)
  },
}

/** Each line of a frame is one JSON message, and `ping` is answered unseen. */
export function linesExtension(WebSocketExtension) {
  return new (class extends WebSocketExtension {
    encode(message) {
      return JSON.stringify(message)
    }
    *decode(data) {
      if (data !== 'ping') for (const line of data.split('\n')) yield JSON.parse(line)
    }
    receive(data) {
      return data === 'ping' ? 'pong' : undefined
    }
    extend({ client }) {
      return { reply: (to) => client.send({ to }) }
    }
  })()
}

export const casesOfMsw3 = {
  async 'onUnhandledFrame gets requests and connections'({ listen, open, startReal, printed }) {
    const real = await startReal()
    const page = real.url.replace('ws:', 'http:')
    const seen = []
    listen({
      onUnhandledFrame({ frame, defaults }) {
        const { request, connection } = frame.data
        seen.push([frame.protocol, request?.url ?? connection.client.url.href])
        defaults.warn()
      },
    })
    assert.equal((await fetch(page)).status, 426)
    assert.equal(await ask(await open(real.url), 'a'), 'real a')
    assert.deepEqual(seen, [
      ['http', page],
      ['ws', real.url],
    ])
    assert.equal(printed.warn.length, 2)
  },

  async 'onUnhandledFrame: "error" refuses a request'({ listen, startReal }) {
    const real = await startReal()
    listen({ onUnhandledFrame: 'error' })
    await assert.rejects(fetch(real.url.replace('ws:', 'http:')))
  },

  async 'a refusal is a websocket:error'({ mock, connect }) {
    const errors = inbox()
    mock().events.on('websocket:error', errors.push)
    connect()
    const { url, error } = await errors.next()
    assert.equal(url.href, ROOM)
    assert.ok(error instanceof Error)
  },

  async 'the listener gets an event, and the client an open event'(context) {
    const { mock, on, connect, WebSocketConnectionEvent } = context
    mock(
      on(ROOM, (event) => {
        const isEvent = event instanceof WebSocketConnectionEvent
        event.client.addEventListener('open', () => event.client.send(`${event.type} ${isEvent}`))
      }),
    )
    assert.deepEqual(await connect().events.take(2), ['open', 'connection true'])
  },

  async 'only data can be sent'({ mock, on, open }) {
    const seen = inbox()
    mock(on(ROOM, seen.push))
    await open()
    const { client, server } = await seen.next()
    assert.throws(() => client.send({ not: 'data' }), /Blob/)
    assert.equal(server.readyState, 3)
  },

  async 'an extension encodes, decodes, replies and extends'(context) {
    const { mock, ws, open, WebSocketExtension } = context
    const link = ws.link(ROOM, { extensions: [linesExtension(WebSocketExtension)] })
    mock(
      link.addEventListener('connection', ({ client, reply }) =>
        client.addEventListener('message', ({ data }) => reply(data.n)),
      ),
    )
    const socket = await open()
    socket.send('{"n":1}\n{"n":2}')
    assert.deepEqual(await socket.events.take(2), ['{"to":1}', '{"to":2}'])
    assert.equal(await ask(socket, 'ping'), 'pong')
    link.broadcast(['all'])
    assert.equal(await socket.events.next(), '["all"]')
  },

  async 'an extension is silent once the real server is connected'(context) {
    const { mock, on, open, startReal, WebSocketExtension } = context
    const real = await startReal()
    const extension = Object.assign(linesExtension(WebSocketExtension), {
      connect: () => 'hello',
      decode: (data) => ({ data }),
    })
    const seen = []
    const listener = ({ server }) => {
      server.connect()
      server.addEventListener('message', ({ data }) => seen.push(data))
    }
    mock(on(real.url, listener, { extensions: [extension] }))
    assert.equal(await ask(await open(real.url), 'ping'), 'real ping')
    assert.deepEqual(seen, [{ data: 'real ping' }])
  },

  async 'of several extensions, all extend and the last encodes'(context) {
    const { mock, on, connect, WebSocketExtension } = context
    const named = (name) =>
      Object.assign(linesExtension(WebSocketExtension), {
        encode: (message) => `${name} ${message}`,
        extend: () => ({ [name]: name.toUpperCase() }),
      })
    const extensions = [named('a'), named('b')]
    mock(on(ROOM, ({ client, a, b }) => client.send(a + b), { extensions }))
    assert.deepEqual(await connect().events.take(2), ['open', 'b AB'])
  },
}
