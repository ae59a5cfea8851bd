import assert from 'node:assert/strict'
import { once } from 'node:events'
import nodeHttp from 'node:http'
import http2 from 'node:http2'
import https from 'node:https'
import net from 'node:net'
import { describe, it } from 'node:test'
import * as undici8 from 'undici'
import * as undici6 from 'undici6'
import * as undici7 from 'undici7'
import { createCertificate } from '../../support/certificate.js'
import { describeContract } from '../../support/contract.js'
import { assertUnchanged, networkUseOf, startMocking, untilEnd } from '../../support/mocking.js'
import { asFetch } from '../../support/node-clients.js'
import { startProxy } from '../../support/proxy-server.js'
import { listen, startRealServer } from '../../support/real-server.js'
import { delay, http, HttpResponse, passthrough } from '../../support/standin.js'

const certificate = createCertificate()
const handlers = [
  http.all('*/mocked', () => HttpResponse.text('mocked')),
  http.all('*/open', passthrough),
]
const textOf = async (pending) => (await pending).body.text()
const isRefusal = (error) => (error.cause ?? error).code === 'ERR_STANDIN_UNHANDLED_REQUEST'
const serve = (t) =>
  untilEnd(
    t,
    startRealServer(() => new Response('real')),
  )
const turn = () => new Promise(setImmediate)

function owned(t, dispatcher) {
  t.after(() => dispatcher.destroy())
  return dispatcher
}

describeContract('undici.request', {
  create: () =>
    asFetch(async ({ url, ...options }) => {
      const { statusCode: status, statusText, headers, body } = await undici8.request(url, options)
      return { status, statusText, headers, body }
    }),
  lacks: ['redirects', 'decompression'],
})

for (const [version, undici] of Object.entries({ 6: undici6, 7: undici7, 8: undici8 })) {
  describe(`undici ${version}`, () => {
    const at = (t, Dispatcher) => (origin) => {
      const dispatcher = owned(t, new Dispatcher(origin))
      return (path) => textOf(dispatcher.request({ method: 'GET', path }))
    }
    const ways = {
      request: (t) => (origin) => (path) =>
        textOf(undici.request(origin + path, { dispatcher: owned(t, new undici.Agent()) })),
      fetch: (t) => (origin) => async (path) =>
        (await undici.fetch(origin + path, { dispatcher: owned(t, new undici.Agent()) })).text(),
      Pool: (t) => at(t, undici.Pool),
      Client: (t) => at(t, undici.Client),
    }
    for (const [name, way] of Object.entries(ways)) {
      it(`${name}: mocked, passed through and refused, each seen once`, async (t) => {
        const real = await serve(t)
        const { seen } = startMocking(t, handlers)
        const mocked = async () =>
          assert.equal(await way(t)('https://api.test')('/mocked'), 'mocked')
        assert.deepEqual(await networkUseOf(mocked), [])
        const get = way(t)(real.origin)
        assert.equal(await get('/open'), 'real')
        await assert.rejects(get('/shut'), isRefusal)
        assert.equal(await get('/mocked'), 'mocked')
        assert.deepEqual(real.requests, ['GET /open'])
        assert.equal(seen.length, 4)
      })
    }

    for (const isWarm of [false, true]) {
      it(`mixes mocked and real requests on one pipelined connection${isWarm ? ' that was already open' : ''}`, async (t) => {
        const real = await serve(t)
        let connections = 0
        real.server.on('connection', () => connections++)
        const client = owned(t, new undici.Client(real.origin, { pipelining: 4 }))
        const get = (path) => textOf(client.request({ method: 'GET', path, blocking: false }))
        if (isWarm) await get('/warm')
        const server = startMocking(t, handlers)
        assert.deepEqual(await Promise.all(['/open', '/mocked', '/open', '/mocked'].map(get)), [
          'real',
          'mocked',
          'real',
          'mocked',
        ])
        assert.equal(connections, 1)
        server.close()
        assert.equal(await get('/mocked'), 'real')
      })
    }

    it('still mocks a request that was made just before close()', async (t) => {
      const real = await serve(t)
      const server = startMocking(t, handlers)
      const client = owned(t, new undici.Client(real.origin))
      const pending = [1, 2].map(() => textOf(client.request({ method: 'GET', path: '/mocked' })))
      server.close()
      assert.deepEqual(await Promise.all(pending), ['mocked', 'mocked'])
      assert.equal(await textOf(client.request({ method: 'GET', path: '/mocked' })), 'real')
    })

    it("keeps the caller's TLS options and header casing, on a server that prefers HTTP/2", async (t) => {
      const server = http2.createSecureServer(
        { ...certificate, allowHTTP1: true },
        ({ rawHeaders }, response) => response.end(rawHeaders.join()),
      )
      const real = await untilEnd(t, listen(server, 'https'))
      startMocking(t, handlers)
      const get = (connect) =>
        textOf(
          undici.request(`${real.origin}/open`, {
            headers: { 'X-CaSed': 'a' },
            dispatcher: owned(t, new undici.Agent({ connect, allowH2: true })),
          }),
        )
      await assert.rejects(get({}), { code: 'DEPTH_ZERO_SELF_SIGNED_CERT' })
      assert.match(await get({ ca: certificate.cert }), /X-CaSed,a/)
    })

    it('catches an HTTP/2 connection that was already open', async (t) => {
      const server = http2.createSecureServer(certificate, (_, response) => response.end('real'))
      const real = await untilEnd(t, listen(server, 'https'))
      const client = owned(
        t,
        new undici.Client(real.origin, { allowH2: true, connect: { ca: certificate.cert } }),
      )
      const get = (path) => textOf(client.request({ method: 'GET', path }))
      await get('/warm')
      const { seen } = startMocking(t, handlers)
      assert.deepEqual([await get('/mocked'), await get('/open')], ['mocked', 'real'])
      await assert.rejects(get('/shut'), isRefusal)
      assert.equal(seen.length, 3)
    })

    it('fails with the real error', async (t) => {
      const closed = await listen(net.createServer())
      await closed.close()
      startMocking(t, handlers)
      await assert.rejects(at(t, undici.Client)(closed.origin)('/open'), { code: 'ECONNREFUSED' })
    })

    for (const isWarm of [false, true]) {
      it(`survives the server closing an idle connection${isWarm ? ' that was already open' : ''}`, async (t) => {
        const real = await serve(t)
        const sockets = []
        real.server.on('connection', (socket) => sockets.push(socket))
        const get = at(t, undici.Client)(real.origin)
        if (isWarm) await get('/warm')
        startMocking(t, handlers)
        assert.equal(await get('/open'), 'real')
        await once(sockets[0].end(), 'close')
        await turn()
        assert.equal(await get('/open'), 'real')
      })
    }

    it('works through a proxy', async (t) => {
      const proxy = await untilEnd(t, startProxy())
      const real = await untilEnd(
        t,
        listen(
          https.createServer(certificate, (_, response) => response.end('real')),
          'https',
        ),
      )
      const { seen } = startMocking(t, handlers)
      const dispatcher = owned(
        t,
        new undici.ProxyAgent({ uri: proxy.origin, requestTls: { ca: certificate.cert } }),
      )
      const get = (url) => textOf(undici.request(url, { dispatcher }))
      assert.deepEqual(
        [await get(`${real.origin}/open`), await get(`${real.origin}/mocked`)],
        ['real', 'mocked'],
      )
      await assert.rejects(get(`${real.origin}/shut`), isRefusal)
      assert.equal(seen.length, 3)
      assert.equal(proxy.requests[0], `CONNECT 127.0.0.1:${real.port}`)
    })

    it('asks no proxy for a tunnel to a mocked host', async (t) => {
      const proxy = await untilEnd(t, startProxy())
      startMocking(t, handlers)
      const dispatcher = owned(t, new undici.ProxyAgent(proxy.origin))
      const urls = ['https://a.test', 'https://b.test:8443', 'http://a.test', 'https://a.test']
      const use = await networkUseOf(async () => {
        const bodies = urls.map((url) => textOf(undici.request(`${url}/mocked`, { dispatcher })))
        assert.deepEqual(await Promise.all(bodies), ['mocked', 'mocked', 'mocked', 'mocked'])
      })
      assert.deepEqual(use, [])
    })

    it('shows a connector the real certificate, and HTTP/2, where no handler could match', async (t) => {
      const server = http2.createSecureServer(
        { ...certificate, allowHTTP1: true },
        (request, response) => response.end(request.httpVersion),
      )
      const real = await untilEnd(t, listen(server, 'https'))
      await assertUnchanged(t, async () => {
        let subject
        const connector = undici.buildConnector({ ca: certificate.cert, allowH2: true })
        const connect = (options, done) =>
          connector(options, (error, socket) => {
            subject = socket?.getPeerCertificate().subject.CN
            done(error, socket)
          })
        const dispatcher = owned(t, new undici.Agent({ connect, allowH2: true }))
        return [await textOf(undici.request(real.origin, { dispatcher })), subject]
      })
    })

    it('leaves Unix sockets alone', async (t) => {
      const socketPath = `\0standin-${process.pid}-${version}`
      const server = nodeHttp.createServer((_, response) => response.end('real')).listen(socketPath)
      t.after(() => server.close())
      await once(server, 'listening')
      const { seen } = startMocking(t, handlers)
      const client = owned(t, new undici.Client('http://daemon.test', { socketPath }))
      assert.equal(await textOf(client.request({ method: 'GET', path: '/mocked' })), 'real')
      assert.deepEqual(seen, [])
    })

    // Before version 8, a full pool starts a queued request in the context of the one before it.
    for (const connections of version === '8' ? [null, 2] : [null]) {
      it(`answers each request of a pool in its own scope (connections: ${connections})`, async (t) => {
        const server = startMocking(t)
        const pool = owned(t, new undici.Pool('https://api.test', { connections }))
        const inScope = server.boundary(async (name) => {
          server.use(http.get('*', () => HttpResponse.text(name)))
          for (let round = 0; round < 3; round++) {
            assert.equal(await textOf(pool.request({ method: 'GET', path: '/' })), name)
          }
        })
        await Promise.all(Array.from({ length: 10 }, (_, index) => inScope(`scope ${index}`)))
      })
    }
  })
}

it('H2CClient is mocked without the network, and passed through', async (t) => {
  const real = await untilEnd(t, listen(http2.createServer((_, response) => response.end('real'))))
  startMocking(t, handlers)
  const get = (origin, path) =>
    textOf(owned(t, new undici8.H2CClient(origin)).request({ method: 'GET', path }))
  const mocked = async () => assert.equal(await get('http://api.test', '/mocked'), 'mocked')
  assert.deepEqual(await networkUseOf(mocked), [])
  assert.equal(await get(real.origin, '/open'), 'real')
})

describe("the global fetch runs its dispatcher's logic", () => {
  const ways = {
    'given with the call': (_, dispatcher) => ({ dispatcher }),
    'set for the process': (t, dispatcher) => {
      const before = undici7.getGlobalDispatcher()
      t.after(() => undici7.setGlobalDispatcher(before))
      undici7.setGlobalDispatcher(dispatcher)
    },
  }
  for (const [name, apply] of Object.entries(ways)) {
    it(`retries, ${name}`, async (t) => {
      let calls = 0
      startMocking(t, [
        http.get('*', () => new HttpResponse(null, { status: ++calls < 3 ? 503 : 200 })),
      ])
      const dispatcher = owned(t, new undici7.RetryAgent(new undici7.Agent(), { minTimeout: 1 }))
      assert.equal((await fetch('https://api.test', apply(t, dispatcher))).status, 200)
    })

    it(`a time limit, ${name}`, async (t) => {
      startMocking(t, [http.get('*', () => delay('infinite'))])
      const init = apply(t, owned(t, new undici7.Agent({ headersTimeout: 1 })))
      await assert.rejects(
        fetch('https://api.test', init),
        ({ cause }) => cause.code === 'UND_ERR_HEADERS_TIMEOUT',
      )
    })
  }
})

describe('a connector that makes a handshake with a proxy', () => {
  it('is mocked, passed through and refused', async (t) => {
    const { origin } = await serve(t)
    const greet = (socket) =>
      socket.once('data', () => {
        const real = net.connect(new URL(origin).port, '127.0.0.1', () => socket.write('go on'))
        socket
          .on('close', () => real.destroy())
          .pipe(real)
          .pipe(socket)
      })
    const proxy = net.createServer(greet).listen(0, '127.0.0.1')
    t.after(() => proxy.close())
    await once(proxy, 'listening')
    const toProxy = { protocol: 'http:', hostname: '127.0.0.1', port: proxy.address().port }
    const connect = (_, done) =>
      undici8.buildConnector({})(toProxy, (_error, socket) => {
        socket.once('readable', () => (socket.read(), done(null, socket))).write('hello')
      })
    const dispatcher = owned(t, new undici8.Agent({ connect }))
    startMocking(t, handlers)
    const send = (path) => textOf(undici8.request(`http://api.test${path}`, { dispatcher }))
    assert.equal(await send('/mocked'), 'mocked')
    assert.equal(await send('/open'), 'real')
    await assert.rejects(send('/other'), isRefusal)
  })
})

describe('the global fetch, with a dispatcher that cannot reach the host by itself', () => {
  const notFound = Object.assign(new Error('Not found'), { syscall: 'getaddrinfo' })
  const lookup = (_host, _options, done) => done(notFound)

  it('still asks the handlers: a MockAgent that may not connect', async (t) => {
    const agent = new undici8.MockAgent()
    agent.disableNetConnect()
    const dispatcher = new undici8.Dispatcher1Wrapper(agent)
    startMocking(t, handlers)
    const send = (path) => fetch(`https://api.test${path}`, { dispatcher })
    assert.equal(await (await send('/mocked')).text(), 'mocked')
    await assert.rejects(send('/open'), ({ cause }) => cause.name === 'MockNotMatchedError')
  })

  for (const [name, create] of Object.entries({
    'a DNS interceptor': () => new undici8.Agent().compose(undici8.interceptors.dns({ lookup })),
    'a connector that waits': () =>
      new undici8.Agent({
        connect: (...args) => void turn().then(() => undici8.buildConnector({ lookup })(...args)),
      }),
  })) {
    it(`still asks the handlers: ${name}`, async (t) => {
      const dispatcher = new undici8.Dispatcher1Wrapper(owned(t, create()))
      const { seen } = startMocking(t, handlers)
      const send = (path) => fetch(`https://api.test${path}`, { dispatcher })
      assert.equal(await (await send('/mocked')).text(), 'mocked')
      await assert.rejects(send('/open'), { cause: notFound })
      await assert.rejects(send('/other'), isRefusal)
      assert.equal(seen.length, 3)
    })
  }
})
