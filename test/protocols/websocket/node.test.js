// What goes beyond msw in Node: other clients, the handshake, scopes and bad input.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { createServer } from 'node:https'
import { createRequire } from 'node:module'
import { describe, test } from 'node:test'
import * as msw2 from 'msw2'
import * as msw3 from 'msw3/ws'
import PackageSocket, { Sender, WebSocketServer } from 'ws'
import { createCertificate } from '../../support/certificate.js'
import { networkUseOf } from '../../support/mocking.js'
import * as standin from './library.js'
import { ask, createContext, echo, inbox, ROOM } from './support.js'

const { http, HttpResponse, passthrough, ws } = standin
const commonJs = createRequire(import.meta.url)('../../../dist/ws.cjs')
const NodeSocket = WebSocket

const CLIENTS = {
  'the global WebSocket': (...args) => new WebSocket(...args),
  'a WebSocket saved before listen()': (...args) => new NodeSocket(...args),
  'the ws package': (...args) => new PackageSocket(...args),
}

const testWith = (createSocket) => (title, run) =>
  test(title, (t) => run(createContext(t, standin, createSocket)))

for (const [name, createSocket] of Object.entries(CLIENTS)) {
  describe(name, { timeout: 15_000 }, () => {
    const it = testWith(createSocket)

    it('needs no DNS look-up and no system socket', async ({ mock, on, open }) => {
      mock(on(ROOM, echo()))
      const used = await networkUseOf(async () => {
        assert.equal(await ask(await open(), 'a'), 'echo a')
      })
      assert.deepEqual(used, [])
    })

    it('carries messages on each side of every length boundary', async (context) => {
      const { mock, on, open, startReal } = context
      const real = await startReal()
      mock(on(real.url, ({ server }) => server.connect()))
      const socket = await open(real.url)
      for (const length of [0, 120, 121, 125, 126, 65_530, 65_531, 65_535, 65_536, 1_000_000]) {
        const text = 'abcdefg'.repeat(Math.ceil(length / 7)).slice(0, length)
        assert.ok((await ask(socket, text)) === `real ${text}`, `${length} bytes`)
      }
    })

    it('keeps the order around a Blob, and copies a buffer', async ({ mock, on, connect }) => {
      mock(
        on(ROOM, ({ client }) => {
          const reused = Buffer.from([2])
          client.send(new Blob([new Uint8Array([1])]))
          client.send(reused)
          reused[0] = 9
          client.send('text')
          client.close(4000)
        }),
      )
      const socket = Object.assign(connect(), { binaryType: 'arraybuffer' })
      const [one, two] = [1, 2].map((byte) => new Uint8Array([byte]).buffer)
      assert.deepEqual(await socket.events.take(5), ['open', one, two, 'text', 'close 4000'])
    })

    it('is shown to the strategy once', async ({ listen, open, startReal }) => {
      const real = await startReal()
      const frames = []
      const announced = []
      const server = listen({ onUnhandledFrame: ({ frame }) => frames.push(frame.protocol) })
      server.events.on('websocket:connection', ({ url }) => announced.push(url.href))
      assert.equal(await ask(await open(real.url), 'a'), 'real a')
      assert.deepEqual([frames, announced, real.requests.length], [['ws'], [real.url], 1])
    })

    it('is refused with the handler to add', async ({ mock, connect, printed }) => {
      mock()
      assert.equal(await connect().events.next(), 'error')
      assert.equal(printed.error.length, 1)
      assert.ok(printed.error[0].includes(`ws.link("${ROOM}")`), printed.error[0])
    })

    it('is refused in silence by frame.errorWith()', async ({ listen, connect, printed }) => {
      const cause = new Error('Mine')
      const errors = inbox()
      const server = listen({ onUnhandledFrame: ({ frame }) => frame.errorWith(cause) })
      server.events.on('websocket:error', errors.push)
      assert.equal(await connect().events.next(), 'error')
      assert.equal((await errors.next()).error.cause, cause)
      assert.deepEqual(printed.error, [])
    })

    it('fails if the callback throws', async ({ listen, connect, startReal }) => {
      const real = await startReal()
      listen({ onUnhandledRequest: () => assert.fail('Not allowed') })
      assert.equal(await connect(real.url).events.next(), 'error')
      assert.deepEqual(real.requests, [])
    })

    for (const scheme of ['ws:', 'http:']) {
      it(`obeys "only" and "except", spelt with ${scheme}`, async (context) => {
        const { listen, on, open, connect, startReal } = context
        const [listed, other] = [await startReal(), await startReal()]
        const list = [listed.url.replace('ws:', scheme)]
        const replies = async () => [
          await ask(await open(`${listed.url}mocked`), 'a'),
          await ask(await open(`${other.url}mocked`), 'a'),
        ]
        const only = listen({ only: list, onUnhandledRequest: 'error' }, on('*/mocked', echo()))
        assert.deepEqual(await replies(), ['echo a', 'real a'])
        assert.equal(await connect(listed.url).events.next(), 'error')
        only.close()
        listen({ except: list, onUnhandledRequest: 'error' }, on('*/mocked', echo()))
        assert.deepEqual(await replies(), ['real a', 'echo a'])
      })
    }

    it('goes to the newest server that has a handler', async ({ mock, on, open }) => {
      mock(on('*', echo('old')))
      const newer = mock(on(ROOM, echo('new')))
      const socket = await open()
      assert.deepEqual([await ask(socket, 'a'), await ask(socket, 'b')], ['new a', 'new b'])
      assert.equal(await ask(await open('wss://other.test'), 'a'), 'old a')
      newer.close()
      assert.equal(await ask(await open(), 'a'), 'old a')
    })

    it('does not get the broadcasts of another boundary', async ({ mock, open }) => {
      const link = ws.link(ROOM)
      const server = mock(link.addEventListener('connection', () => {}))
      const outside = await open()
      const join = server.boundary(async (name) => {
        const socket = await open()
        link.broadcast(name)
        return { socket, size: link.clients.size }
      })
      const [a, b] = [await join('a'), await join('b')]
      link.broadcast('all')
      assert.deepEqual([a.size, b.size, link.clients.size], [2, 2, 3])
      assert.deepEqual(await a.socket.events.take(2), ['a', 'all'])
      assert.deepEqual(await b.socket.events.take(2), ['b', 'all'])
      assert.deepEqual(await outside.events.take(3), ['a', 'b', 'all'])
    })

    it('has left its link when a handler hears it close', async ({ mock, on, open }) => {
      const link = ws.link(ROOM)
      const sizes = inbox()
      const stop = ({ client }) =>
        client.addEventListener('close', (event) => {
          event.stopPropagation()
          sizes.push(link.clients.size)
        })
      mock(
        on(ROOM, stop),
        link.addEventListener('connection', () => {}),
      )
      const socket = await open()
      assert.equal(link.clients.size, 1)
      socket.close()
      assert.equal(await sizes.next(), 0)
    })

    it('is not heard once a handler has closed it', async ({ mock, on, open }) => {
      const heard = []
      const leave = ({ client }) =>
        client.addEventListener('message', ({ data }) => {
          heard.push(data)
          client.close()
        })
      mock(on(ROOM, leave))
      const socket = await open()
      socket.send('a')
      assert.equal(await ask(socket, 'b'), 'close 1000')
      assert.deepEqual(heard, ['a'])
    })

    for (const [maker, library] of Object.entries({ msw2, msw3, commonJs })) {
      it(`is taken by a handler that ${maker} made`, async ({ mock, open, startReal }) => {
        const real = await startReal()
        const link = library.ws.link('wss://chat.test/:name')
        mock(
          link.addEventListener('connection', ({ client, params }) => {
            client.addEventListener('message', () => link.broadcast(params.name))
          }),
          library.ws.link(real.url).addEventListener('connection', (it) => it.server.connect()),
        )
        const socket = await open()
        // msw registers a client some time after its listener has run.
        assert.equal(await ask(await open(real.url), 'a'), 'real a')
        assert.equal(await ask(socket, 'a'), 'room')
      })
    }

    it('works under a fake clock', async ({ t, mock, on, open }) => {
      t.mock.timers.enable({ apis: ['setTimeout', 'setInterval', 'Date'] })
      mock(on(ROOM, echo()))
      assert.equal(await ask(await open(), 'a'), 'echo a')
    })

    it('stays open after close(), which lets new ones out', async (context) => {
      const { mock, on, open, startReal } = context
      const real = await startReal()
      const server = mock(on('*', echo()))
      const socket = await open(real.url)
      server.close()
      assert.equal(await ask(socket, 'a'), 'echo a')
      assert.equal(await ask(await open(real.url), 'a'), 'real a')
    })
  })
}

describe('the handshake', { timeout: 15_000 }, () => {
  const it = testWith(CLIENTS['the ws package'])
  const statusOf = async (socket) => (await once(socket, 'unexpected-response'))[1].statusCode

  it('is answered by ws.onUpgrade', async ({ t, mock, on, open, connect }) => {
    const listener = t.mock.fn(echo())
    t.mock.method(ws, 'onUpgrade', ({ request, params }) => {
      if (!request.headers.has('authorization')) return new HttpResponse(null, { status: 401 })
      const headers = { 'sec-websocket-protocol': params.name }
      return new HttpResponse(null, { status: 101, headers })
    })
    mock(on('wss://chat.test/:name', listener))
    assert.equal(await statusOf(connect()), 401)
    const socket = await open(ROOM, ['other', 'room'], { headers: { authorization: 'yes' } })
    assert.deepEqual([socket.protocol, await ask(socket, 'a')], ['room', 'echo a'])
    assert.equal(listener.mock.callCount(), 1)
  })

  it('can be let through, or made to fail', async ({ t, mock, on, open, connect, startReal }) => {
    const real = await startReal()
    const answers = [passthrough(), HttpResponse.error(), undefined]
    t.mock.method(ws, 'onUpgrade', () => answers.shift())
    mock(on('*', echo()))
    assert.equal(await ask(await open(real.url), 'a'), 'real a')
    assert.equal(await connect(real.url).events.next(), 'error')
    assert.equal(await connect(real.url).events.next(), 'error')
    assert.equal(real.requests.length, 1)
  })

  it('goes to request handlers only if no link matches', async ({ mock, on, open, connect }) => {
    mock(
      http.all('*', () => new HttpResponse(null, { status: 403 })),
      on(ROOM, echo()),
    )
    assert.equal(await ask(await open(), 'a'), 'echo a')
    assert.equal(await statusOf(connect('wss://other.test')), 403)
  })

  it("reaches the real server with the client's headers and TLS", async (context) => {
    const { t, mock, on, open } = context
    const certificate = createCertificate()
    const https = createServer(certificate).listen(0, '127.0.0.1')
    t.after(() => void https.close())
    new WebSocketServer({ server: https, perMessageDeflate: { threshold: 0 } }).on(
      'connection',
      (socket, { headers }) => socket.send(headers.authorization),
    )
    await once(https, 'listening')
    mock(on('*', ({ server }) => server.connect()))
    const options = { ca: certificate.cert, headers: { authorization: 'Bearer a' } }
    const socket = await open(`wss://127.0.0.1:${https.address().port}`, options)
    assert.equal(await socket.events.next(), 'Bearer a')
  })
})

describe('frames', { timeout: 15_000 }, () => {
  const it = testWith(CLIENTS['the ws package'])

  it('are joined, with a ping among them answered', async ({ mock, on, open }) => {
    mock(on(ROOM, echo()))
    const socket = await open()
    const bytes = Buffer.from('a✓b')
    socket.send(bytes.subarray(0, 2), { fin: false, binary: false })
    socket.ping('there?')
    socket.send(bytes.subarray(2))
    assert.equal(String(await once(socket, 'pong')), 'there?')
    assert.equal(await socket.events.next(), 'echo a✓b')
  })

  it('may come a byte at a time', async ({ mock, on, open }) => {
    mock(on(ROOM, echo()))
    const socket = await open()
    const text = 'x'.repeat(130)
    const options = { fin: true, opcode: 1, mask: true, readOnly: false, rsv1: false }
    for (const byte of Buffer.concat(Sender.frame(Buffer.from(text), options))) {
      await new Promise((resolve) => socket._socket.write(Buffer.of(byte), resolve))
    }
    assert.equal(await socket.events.next(), `echo ${text}`)
  })

  it('that break the protocol close with 1002', async ({ mock, on, open }) => {
    mock(on(ROOM, echo()))
    for (const first of [0x83, 0x80, 0xc1, 0x09]) {
      const socket = await open()
      socket._socket.write(Buffer.of(first, 0x80, 0, 0, 0, 0))
      assert.match(await socket.events.next(), /^close 1002 A/)
    }
  })

  it('cut a long close reason between characters', async ({ mock, on, connect }) => {
    mock(on(ROOM, ({ client }) => client.close(4000, 'é'.repeat(100))))
    assert.deepEqual(await connect().events.take(2), ['open', `close 4000 ${'é'.repeat(61)}`])
  })

  it('that stop coming end both sides', async ({ mock, on, open, startReal }) => {
    const real = await startReal()
    mock(on(real.url, ({ server }) => server.connect()))
    const [first, second] = [await open(real.url), await open(real.url)]
    await ask(first, 'a')
    await ask(second, 'b')
    first.terminate()
    assert.deepEqual(await real.events.take(3), ['a', 'b', 'close 1006'])
    await real.close()
    assert.equal(await second.events.next(), 'close 1006')
  })
})

describe('the global class', { timeout: 15_000 }, () => {
  const it = testWith()

  it('is put back, and passes for the real one meanwhile', async ({ mock, on, open }) => {
    const server = mock(on(ROOM, echo()))
    class Custom extends WebSocket {}
    const socket = await open()
    assert.ok(socket instanceof WebSocket && !(socket instanceof Custom))
    assert.ok(new Custom(ROOM) instanceof Custom)
    assert.deepEqual([WebSocket.name, WebSocket.CLOSED, socket.OPEN], ['WebSocket', 3, 1])
    server.close()
    assert.equal(WebSocket, NodeSocket)
  })

  it('throws what the real one throws', ({ mock, on }) => {
    mock(on(ROOM, echo()))
    for (const misuse of [
      (Socket) => new Socket('ftp://chat.test'),
      (Socket) => new Socket('/relative'),
      (Socket) => new Socket(`${ROOM}#`),
      (Socket) => new Socket(ROOM, ['a', 'a']),
      (Socket) => new Socket(ROOM, 'a b'),
      (Socket) => new Socket(ROOM).send('early'),
      (Socket) => new Socket(ROOM).close(1001),
      (Socket) => new Socket(ROOM).close(1000, 'é'.repeat(62)),
    ]) {
      let real
      assert.throws(
        () => misuse(NodeSocket),
        (error) => Boolean((real = error)),
      )
      assert.throws(() => misuse(WebSocket), { name: real.name }, String(misuse))
    }
  })

  it('lets an await on one event catch the next', async ({ mock, on }) => {
    mock(on(ROOM, ({ client }) => client.send('hello')))
    const socket = new WebSocket(ROOM)
    await once(socket, 'open')
    assert.equal((await new Promise((resolve) => (socket.onmessage = resolve))).data, 'hello')
  })

  it('opens and then closes if the listener only closes, as with a real server', async ({
    mock,
    on,
    connect,
  }) => {
    mock(on(ROOM, ({ client }) => client.close(1008)))
    assert.deepEqual(await connect().events.take(2), ['open', 'close 1008'])
  })
})

test('bad input is named, with its fix', () => {
  const link = ws.link(ROOM)
  for (const [misuse, code, message] of [
    [() => ws.link(new URL(ROOM)), 'INVALID_PATH', /Pass its href/],
    [() => ws.link(ROOM, { extension: [] }), 'INVALID_OPTION', /Did you mean "extensions"/],
    [() => ws.link(ROOM, { extensions: [class {}] }), 'INVALID_OPTION', /instances/],
    [() => link.addEventListener('message', () => {}), 'INVALID_HANDLER', /on the client/],
    [() => link.broadcast({}), 'INVALID_MESSAGE', /JSON\.stringify/],
    [() => link.broadcastExcept('hello'), 'INVALID_OPTION', /then the message/],
    [() => standin.setupServer(link), 'INVALID_HANDLER', /addEventListener/],
    [() => standin.setupServer().listen({ onUnhandledFrame: 'fail' }), 'INVALID_OPTION', /"error"/],
  ]) {
    assert.throws(misuse, { code: `ERR_STANDIN_${code}`, message })
  }
})

test('a handler knows where it was declared', () => {
  const handler = ws.link(ROOM).addEventListener('connection', () => {})
  assert.match(handler.callFrame, /node\.test\.js:\d+/)
  assert.ok(handler instanceof commonJs.WebSocketHandler)
})
