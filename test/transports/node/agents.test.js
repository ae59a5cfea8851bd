// An agent's own logic runs for a mock, and a request that passes through gets a real socket.
import assert from 'node:assert/strict'
import diagnostics from 'node:diagnostics_channel'
import { once } from 'node:events'
import nodeHttp from 'node:http'
import https from 'node:https'
import net from 'node:net'
import { text } from 'node:stream/consumers'
import { describe, it } from 'node:test'
import { TLSSocket } from 'node:tls'
import { delay, http, HttpResponse, passthrough } from 'standin'
import { createCertificate } from '../../support/certificate.js'
import {
  assertUnchanged,
  deferred,
  networkUseOf,
  startMocking,
  untilEnd,
} from '../../support/mocking.js'
import { listen } from '../../support/real-server.js'

const certificate = createCertificate()
const responseOf = async (request) => (await once(request, 'response'))[0]
const bodyOf = async (request) => text(await responseOf(request))
const errorOf = async (request) => (await once(request, 'error'))[0]
const serve = (t, listener = (_, response) => response.end('real')) =>
  untilEnd(t, listen(nodeHttp.createServer(listener)))
const serveTls = (t) =>
  untilEnd(
    t,
    listen(
      https.createServer(certificate, (_, response) => response.end('real')),
      'https',
    ),
  )
const hello = http.all('*.test/*', () => HttpResponse.text('mocked'))
const latePass = http.all('*/late', () => delay(1).then(passthrough))

describe('a mocked request', () => {
  it("waits in its agent's queue before handlers see it", async (t) => {
    let [running, peak] = [0, 0]
    startMocking(t, [
      http.get('*', async () => {
        peak = Math.max(peak, ++running)
        await delay(1)
        running--
        return HttpResponse.text('mocked')
      }),
    ])
    for (const keepAlive of [true, false]) {
      const agent = new nodeHttp.Agent({ maxSockets: 2, keepAlive })
      await Promise.all(
        Array.from({ length: 6 }, () => bodyOf(nodeHttp.get('http://api.test', { agent }))),
      )
      assert.equal(peak, 2)
    }
  })

  it('is answered from the queue after close()', async (t) => {
    const server = startMocking(t, [hello])
    const agent = new nodeHttp.Agent({ maxSockets: 1 })
    const pending = [1, 2, 3].map(() => bodyOf(nodeHttp.get('http://api.test', { agent })))
    server.close()
    assert.deepEqual(await Promise.all(pending), ['mocked', 'mocked', 'mocked'])
  })

  it('has a socket that a subclass finds by name, and that closes as a real one', async (t) => {
    startMocking(t, [hello])
    const agent = new (class extends nodeHttp.Agent {
      createConnection(options, done) {
        this.kept = options
        return super.createConnection(options, done)
      }
    })({ keepAlive: true })
    for (const error of [undefined, new Error('Broken')]) {
      const freed = once(agent, 'free')
      await bodyOf(nodeHttp.get('http://api.test', { agent }))
      const [socket] = await freed
      assert.equal(agent.freeSockets[agent.getName(agent.kept)]?.[0], socket)
      const hadError = await new Promise((resolve) => socket.on('close', resolve).destroy(error))
      assert.equal(hadError, error !== undefined)
    }
  })

  it('is ended by agent.destroy()', async (t) => {
    startMocking(t, [http.get('*', () => delay('infinite'))])
    const agent = new nodeHttp.Agent()
    const request = nodeHttp.get('http://api.test', { agent })
    await once(request, 'socket')
    agent.destroy()
    assert.equal((await errorOf(request)).code, 'ECONNRESET')
  })

  it("meets the time limit and the refusal of a subclass's createConnection", async (t) => {
    class Guarded extends https.Agent {
      createConnection(options, done) {
        if (options.host === 'refused.test') return done(new Error('Not that host.'))
        const socket = super.createConnection(options, done)
        return socket.setTimeout(1, () => socket.destroy(new Error('Too slow.')))
      }
    }
    startMocking(t, [http.get('*', () => delay('infinite'))])
    const failures = async () => {
      const messageOf = async (url) =>
        (await errorOf(https.get(url, { agent: new Guarded() }))).message
      assert.equal(await messageOf('https://api.test'), 'Too slow.')
      assert.equal(await messageOf('https://refused.test'), 'Not that host.')
    }
    assert.deepEqual(await networkUseOf(failures), [])
  })

  it('opens no connection to the proxy that createConnection asks for a tunnel', async (t) => {
    const proxy = await serve(t)
    const agent = new nodeHttp.Agent()
    agent.createConnection = (_, done) =>
      void nodeHttp
        .request(proxy.origin, { method: 'CONNECT', agent: false })
        .on('connect', (_response, socket) => done(null, socket))
        .on('error', done)
        .end()
    startMocking(t, [hello])
    const mocked = async () =>
      assert.equal(await bodyOf(nodeHttp.get('http://api.test', { agent })), 'mocked')
    assert.deepEqual(await networkUseOf(mocked), [])
  })

  it('is caught where a subclass brings a socket of its own', async (t) => {
    const real = await serve(t)
    class Direct extends nodeHttp.Agent {
      addRequest(request) {
        request.onSocket(net.connect(real.port, '127.0.0.1'))
      }
    }
    startMocking(t, [hello, latePass, http.get('*/open', passthrough)])
    const get = (url) => bodyOf(nodeHttp.get(url, { agent: new Direct() }))
    assert.equal(await get('http://api.test/'), 'mocked')
    assert.deepEqual(
      [await get(`${real.origin}/open`), await get(`${real.origin}/late`)],
      ['real', 'real'],
    )
  })

  it('is never shown to handlers if it is destroyed as it is made', async (t) => {
    const { seen } = startMocking(t, [hello])
    assert.equal((await errorOf(nodeHttp.get('http://api.test').destroy())).code, 'ECONNRESET')
    assert.deepEqual(seen, [])
  })

  it('keeps the case of header names, however the response was made', async (t) => {
    const headers = { 'X-Request-ID': '7', ETag: 'a' }
    const edited = () => {
      const response = new HttpResponse(null, { headers: { 'X-Request-ID': '6' } })
      for (const [name, value] of Object.entries(headers)) response.headers.set(name, value)
      return response
    }
    const server = startMocking(t)
    for (const resolver of [
      () => new HttpResponse(null, { headers }),
      () => new HttpResponse(null, { headers: new Headers(headers) }),
      () => new Response('streamed', { headers }),
      edited,
    ]) {
      server.use(http.get('*', resolver))
      const { rawHeaders } = (await responseOf(nodeHttp.get('http://api.test'))).resume()
      assert.deepEqual(rawHeaders.filter((name) => name in headers).sort(), [
        'ETag',
        'X-Request-ID',
      ])
    }
  })
})

describe('a request that passes through', () => {
  async function peerAtHandshake(url, waitsToWrite) {
    const request = https.request(url, { method: 'POST', agent: false, rejectUnauthorized: false })
    if (!waitsToWrite) request.end()
    const peer = deferred()
    request.on('socket', (socket) =>
      socket.on('secureConnect', () => {
        peer.resolve([
          socket instanceof TLSSocket,
          socket.authorized,
          socket.getPeerCertificate().subject?.CN,
        ])
        request.end()
      }),
    )
    return [await bodyOf(request), await peer]
  }

  for (const waitsToWrite of [false, true]) {
    it(`meets the real certificate at the handshake${waitsToWrite ? ', before it writes' : ''}`, async (t) => {
      const real = await serveTls(t)
      await assertUnchanged(t, () => peerAtHandshake(real.origin, waitsToWrite))
    })
  }

  it('meets the real certificate after passthrough() under a strict mock', async (t) => {
    const real = await serveTls(t)
    startMocking(t, [http.all('*', passthrough)])
    assert.deepEqual(await peerAtHandshake(real.origin), ['real', [true, false, 'loopback.test']])
  })

  it('can ask its socket about the TLS session, though it is relayed', async (t) => {
    const real = await serveTls(t)
    const observe = async () => {
      const agent = new https.Agent({ keepAlive: true, rejectUnauthorized: false })
      const { socket } = await responseOf(https.get(`${real.origin}/late`, { agent }))
      const details = [
        socket.getCertificate(),
        socket.getEphemeralKeyInfo(),
        socket.getFinished().length,
        socket.exportKeyingMaterial(16, 'label').length,
      ]
      agent.destroy()
      return details
    }
    const expected = await observe()
    startMocking(t, [latePass])
    assert.deepEqual(await observe(), expected)
  })

  it('may half-close its socket', async (t) => {
    const real = await untilEnd(
      t,
      listen(
        net.createServer({ allowHalfOpen: true }, (socket) =>
          socket.resume().on('end', () => socket.end('HTTP/1.1 200 OK\r\n\r\nafter the end')),
        ),
      ),
    )
    await assertUnchanged(t, () => {
      const request = nodeHttp.get(real.origin, { agent: false })
      return bodyOf(request.on('finish', () => request.socket.end()))
    })
  })

  it('is in the journal with both bodies, though it streams', async (t) => {
    const real = await serve(t, (request, response) => request.pipe(response))
    const server = startMocking(t, [], { onUnhandledRequest: 'bypass' })
    const request = nodeHttp.request(real.origin, { method: 'POST' })
    request.write('a', () => request.end('b'))
    assert.equal(await bodyOf(request), 'ab')
    const entry = await server.waitForRequest()
    assert.deepEqual([await entry.request.text(), await entry.response.text()], ['ab', 'ab'])
  })

  it('has its response discarded if nobody listens for it', async (t) => {
    const real = await serve(t)
    await assertUnchanged(t, async () => {
      const request = nodeHttp.get(real.origin)
      await once(request, 'close')
      return request.res.complete
    })
  })
})

it('destroying an agent ends the requests that it was given in the same turn', async (t) => {
  const real = await serve(t)
  async function outcomes() {
    const [doomed, other] = [new nodeHttp.Agent(), new nodeHttp.Agent()]
    const [ended, spared] = [doomed, other].map((agent) => nodeHttp.get(real.origin, { agent }))
    doomed.destroy()
    const outcomeOf = (request) => bodyOf(request).catch(({ code }) => code)
    return Promise.all([ended, spared].map(outcomeOf))
  }
  assert.deepEqual(await outcomes(), ['ECONNRESET', 'real'])
  await assertUnchanged(t, outcomes)
  startMocking(t, [http.get(real.origin, () => HttpResponse.text('mocked'))])
  assert.deepEqual(await outcomes(), ['ECONNRESET', 'mocked'])
})

it('a tracer sees each request once, and nothing of the plumbing', async (t) => {
  const real = await untilEnd(
    t,
    listen(
      net.createServer((socket) =>
        socket.on('data', () => socket.end('HTTP/1.1 200 OK\r\n\r\nreal')),
      ),
    ),
  )
  const streamed = http.get('*/streamed', () => new Response('mocked'))
  startMocking(t, [streamed, latePass, http.get('*/open', passthrough), hello])
  const spans = []
  for (const name of [
    'http.client.request.start',
    'http.server.request.start',
    'undici:request:create',
  ]) {
    const note = ({ request }) => spans.push(`${name} ${request.path}`)
    diagnostics.subscribe(name, note)
    t.after(() => diagnostics.unsubscribe(name, note))
  }
  const wrapper = t.mock.method(nodeHttp, 'request').mock
  const serverEvents = t.mock.method(nodeHttp.Server.prototype, 'emit').mock

  const urls = [
    'http://api.test/whole',
    'http://api.test/streamed',
    `${real.origin}/open`,
    `${real.origin}/late`,
  ]
  for (const url of urls) {
    await bodyOf(nodeHttp.request(url).end())
    await (await fetch(url)).text()
  }
  const paths = urls.map((url) => new URL(url).pathname)
  assert.deepEqual(
    spans,
    paths.flatMap((path) => [`http.client.request.start ${path}`, `undici:request:create ${path}`]),
  )
  assert.equal(wrapper.callCount(), urls.length)
  assert.deepEqual(
    serverEvents.calls.filter(({ arguments: [name] }) => name === 'request'),
    [],
  )
})

describe("an agent that is not Node's, and edits the head as global-agent does", () => {
  for (const [name, handlers] of Object.entries({
    'no handler': [],
    'passthrough()': [http.all('*', passthrough)],
    'a late passthrough()': [latePass],
  })) {
    it(`has its edits sent after ${name}`, async (t) => {
      const { origin } = await serve(t, ({ url, headers }, response) =>
        response.end(`${url} ${headers['proxy-authorization']}`),
      )
      const { seen } = startMocking(t, handlers, { onUnhandledRequest: 'bypass' })
      const agent = {
        addRequest(request, options) {
          request.path = origin + request.path
          request.setHeader('proxy-authorization', 'token')
          new nodeHttp.Agent().addRequest(request, options)
        },
      }
      assert.equal(await bodyOf(nodeHttp.get(`${origin}/late`, { agent })), `${origin}/late token`)
      assert.equal(seen.length, 1)
    })
  }
})
