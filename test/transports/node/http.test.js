import assert from 'node:assert/strict'
import { once } from 'node:events'
import nodeHttp, { get as namedGet, request as namedRequest } from 'node:http'
import https from 'node:https'
import net from 'node:net'
import { text } from 'node:stream/consumers'
import { describe, it } from 'node:test'
import { delay, http, HttpResponse, passthrough } from 'standin'
import { createCertificate } from '../../support/certificate.js'
import { deferred, networkUseOf, startMocking, untilEnd } from '../../support/mocking.js'
import { http2Client, nodeHttpClient } from '../../support/node-clients.js'
import { listen, startRealServer } from '../../support/real-server.js'

const savedRequest = nodeHttp.request
const savedFetch = globalThis.fetch
const certificate = createCertificate()
const hello = http.all('*.test/hello', () => HttpResponse.text('mocked'))
const allowAll = http.all('http*://127.0.0.1:*', () => passthrough())

const responseOf = async (request) => (await once(request, 'response'))[0]
const bodyOf = async (request) => text(await responseOf(request))
const errorOf = async (request) => (await once(request, 'error'))[0]
const serve = (t, listener) => untilEnd(t, listen(nodeHttp.createServer(listener)))

describe('ways to make a request', () => {
  const ways = {
    'the default import': (url) => nodeHttp.get(url),
    'a named import of get': (url) => namedGet(url),
    'a named import of request': (url) => namedRequest(url).end(),
    'a saved reference': (url) => savedRequest(url).end(),
    'new ClientRequest': (url) => new nodeHttp.ClientRequest(url).end(),
    'agent: false': (url) => nodeHttp.get(url, { agent: false }),
    'a keep-alive agent': (url) =>
      nodeHttp.get(url, { agent: new nodeHttp.Agent({ keepAlive: true }) }),
    createConnection: (url) => nodeHttp.get(url, { createConnection: net.createConnection }),
  }
  for (const [name, send] of Object.entries(ways)) {
    it(`${name}: mocked, passed through and refused`, async (t) => {
      const real = await untilEnd(
        t,
        startRealServer(() => new Response('real')),
      )
      const { seen } = startMocking(t, [hello, http.get('*/open', passthrough)])
      const mocked = async () => assert.equal(await bodyOf(send('http://api.test/hello')), 'mocked')
      assert.deepEqual(await networkUseOf(mocked), [])
      assert.equal(await bodyOf(send(`${real.origin}/open`)), 'real')
      assert.equal(
        (await errorOf(send(`${real.origin}/shut`))).code,
        'ERR_STANDIN_UNHANDLED_REQUEST',
      )
      assert.deepEqual(real.requests, ['GET /open'])
      assert.equal(seen.length, 3)
    })
  }
})

describe('a mocked request', () => {
  it('has the URL that the client meant', async (t) => {
    startMocking(t, [http.all('*', ({ request }) => HttpResponse.text(request.url))])
    for (const [options, url] of [
      [{ host: 'API.test', path: '/a?b' }, 'http://api.test/a?b'],
      [{ host: '::1', port: 81 }, 'http://[::1]:81/'],
      [{ host: 'api.test', path: '//other.test/a' }, 'http://api.test//other.test/a'],
      [{ host: 'proxy.test', path: 'http://api.test/a' }, 'http://api.test/a'],
    ]) {
      assert.equal(await bodyOf(nodeHttp.get(options)), url)
    }
  })

  it('has the socket events of a real one', async (t) => {
    const real = await untilEnd(
      t,
      listen(
        https.createServer(certificate, (_, res) => res.end()),
        'https',
      ),
    )
    const eventsOf = async (url, agent) => {
      const events = []
      const lookup = (_, __, done) => setImmediate(done, null, '127.0.0.1', 4)
      const request = https.get(url, { agent, lookup, family: 4, rejectUnauthorized: false })
      request.on('socket', (socket) => {
        events.push(`socket ${socket.connecting} ${socket.encrypted} ${request.reusedSocket}`)
        for (const name of ['lookup', 'connect', 'ready', 'secureConnect']) {
          socket.once(name, () => events.push(name))
        }
      })
      for (const name of ['finish', 'response']) request.on(name, () => events.push(name))
      request.on('response', (response) => response.resume())
      await once(request, 'close')
      return events
    }
    const twice = async (url) => {
      const agent = new https.Agent({ keepAlive: true })
      t.after(() => agent.destroy())
      return [await eventsOf(url, agent), await eventsOf(url, agent)]
    }
    const expected = await twice(`https://api.test:${real.port}/hello`)
    startMocking(t, [hello])
    assert.deepEqual(await twice('https://api.test/hello'), expected)
  })

  it("gets the response's own headers and no others", async (t) => {
    startMocking(t, [hello])
    const response = await responseOf(https.get('https://api.test/hello'))
    assert.deepEqual(
      { ...response.headers },
      { 'content-type': 'text/plain', 'content-length': '6' },
    )
  })

  it('gets the whole body when the length was copied from another response', async (t) => {
    const headers = { 'content-length': '2', 'content-encoding': 'gzip' }
    startMocking(t, [http.get('*', () => HttpResponse.json({ é: 1 }, { headers }))])
    const response = await responseOf(nodeHttp.get('http://api.test'))
    assert.equal(response.headers['content-encoding'], undefined)
    assert.equal(await text(response), '{"é":1}')
  })

  it('is the same whether or not the exchange is a plain GET, which takes a shortcut', async (t) => {
    const headers = [
      ['x-name', 'é'],
      ['set-cookie', 'a=1'],
      ['set-cookie', 'b=2'],
    ]
    const { seen } = startMocking(
      t,
      [
        http.all('*', ({ request }) =>
          HttpResponse.json([request.url, request.headers.get('x-list'), 'é'], {
            status: 404,
            headers,
          }),
        ),
      ],
      { cookies: false },
    )
    const agent = new nodeHttp.Agent({ keepAlive: true })
    const answers = []
    for (const method of ['GET', 'DELETE', 'GET']) {
      const request = nodeHttp.request('http://api.test:81/a?b=c', {
        method,
        agent,
        headers: { 'X-List': [' 1', ''] },
      })
      const closed = once(request, 'close')
      const response = await responseOf(request.end())
      answers.push([response.statusMessage, response.rawHeaders, await text(response)])
      await closed
    }
    assert.deepEqual(answers, [answers[1], answers[1], answers[1]])
    assert.equal(answers[0][1][answers[0][1].indexOf('x-name') + 1], 'é')
    assert.equal(seen.length, 3)
  })

  it('gets trailers', async (t) => {
    const trailers = async () => ({ 'x-checksum': 'abc' })
    startMocking(t, [http.get('*', () => HttpResponse.text('body', { trailers }))])
    const response = await responseOf(nodeHttp.get('http://api.test'))
    assert.equal(await text(response), 'body')
    assert.deepEqual({ ...response.trailers }, { 'x-checksum': 'abc' })
  })

  it('times out, by option and by method', async (t) => {
    startMocking(t, [http.get('*', () => delay('infinite'))])
    const requests = [
      nodeHttp.get('http://api.test', { timeout: 5 }),
      nodeHttp.get('http://api.test').setTimeout(5),
    ]
    await Promise.all(requests.map((request) => once(request, 'timeout')))
    const errors = await Promise.all(requests.map((request) => errorOf(request.destroy())))
    assert.deepEqual(
      errors.map(({ code }) => code),
      ['ECONNRESET', 'ECONNRESET'],
    )
  })

  it('may be a GET with a body, or a TRACE', async (t) => {
    startMocking(t, [
      http.all('*', async ({ request }) =>
        HttpResponse.text(`${request.clone().method} ${await request.text()}`),
      ),
    ])
    const headers = { 'content-length': 5 }
    assert.equal(
      await bodyOf(nodeHttp.request('http://api.test', { headers }).end('query')),
      'GET query',
    )
    assert.equal(
      await bodyOf(nodeHttp.request('http://api.test', { method: 'TRACE' }).end()),
      'TRACE ',
    )
  })

  for (const keepAlive of [true, false]) {
    it(`keeps its body for a test to read afterwards (keepAlive: ${keepAlive})`, async (t) => {
      let captured
      startMocking(t, [http.post('*', ({ request }) => ((captured = request), new Response('ok')))])
      const options = { method: 'POST', agent: new nodeHttp.Agent({ keepAlive }) }
      const request = nodeHttp.request('http://api.test', options).end('x'.repeat(500_000))
      await Promise.all([bodyOf(request), once(request, 'close')])
      assert.equal((await captured.text()).length, 500_000)
    })
  }

  it('finishes a large upload that the handler never reads', async (t) => {
    startMocking(t, [hello])
    const request = nodeHttp.request('http://api.test/hello', { method: 'POST' })
    const body = bodyOf(request)
    for (let megabytes = 0; megabytes < 20; megabytes++) {
      await new Promise((resolve) => request.write(Buffer.alloc(2 ** 20), resolve))
    }
    await once(request.end(), 'finish')
    assert.equal(await body, 'mocked')
  })

  it('pulls an endless stream only as fast as it is read, and lets timers run', async (t) => {
    let pulled = 0
    const cancelled = deferred()
    const pull = (controller) => controller.enqueue(new Uint8Array(2 ** 16).fill(++pulled))
    startMocking(t, [
      http.get('*', () => new Response(new ReadableStream({ pull, cancel: cancelled.resolve }))),
    ])
    const response = await responseOf(nodeHttp.get('http://api.test'))
    await delay(1)
    assert.ok(pulled < 100, `${pulled} chunks were pulled`)
    response.resume()
    await delay(1)
    response.destroy()
    await cancelled
  })

  it('can refuse an upgrade with an ordinary response', async (t) => {
    startMocking(t, [http.get('*', () => HttpResponse.text('no', { status: 401 }))])
    const headers = { connection: 'upgrade', upgrade: 'echo' }
    const response = await responseOf(nodeHttp.get('http://api.test', { headers }))
    assert.deepEqual([response.statusCode, await text(response)], [401, 'no'])
  })
})

describe('an interim status as the answer', () => {
  for (const status of [100, 103]) {
    it(`${status} fails each client that would wait on, and says why`, async (t) => {
      const { errors } = startMocking(t, [http.all('*', () => new HttpResponse(null, { status }))])
      const h2 = http2Client()
      t.after(() => h2.close())
      for (const send of [nodeHttpClient(), savedFetch, h2]) {
        for (const init of [undefined, { method: 'POST', body: 'sent' }]) {
          const failure = await send('http://api.test/', init).catch((error) => error)
          const { code, message } = failure.cause ?? failure
          assert.equal(code, 'ERR_STANDIN_INVALID_RESPONSE')
          assert.match(message, new RegExp(`status ${status} .*200 or above`))
        }
      }
      assert.equal(errors.callCount(), 6)
    })
  }
})

describe('100-continue', () => {
  async function upload(url) {
    const request = nodeHttp.request(url, { method: 'PUT', headers: { expect: '100-continue' } })
    let continues = 0
    request.on('continue', () => (continues++, request.end('payload')))
    const response = await responseOf(request)
    return [continues, response.statusCode, await text(response)]
  }

  it('is sent when the handler reads or accepts, and not when it refuses', async (t) => {
    startMocking(t, [
      http.put(
        '*/read',
        async ({ request }) => new Response(await request.text(), { status: 400 }),
      ),
      http.put('*/accept', () => new Response('ok')),
      http.put('*/refuse', () => new Response('no', { status: 403 })),
    ])
    assert.deepEqual(await upload('http://api.test/read'), [1, 400, 'payload'])
    assert.deepEqual(await upload('http://api.test/accept'), [1, 200, 'ok'])
    assert.deepEqual(await upload('http://api.test/refuse'), [0, 403, 'no'])
  })

  it("is the real server's to decide when passed through", async (t) => {
    const real = await serve(t)
    real.server.on('checkContinue', (request, response) => {
      if (request.url === '/refuse') return response.writeHead(417).end('no')
      response.writeContinue()
      request.pipe(response)
    })
    startMocking(t, [
      http.put('*/read', async ({ request }) => void (await request.text())),
      allowAll,
    ])
    assert.deepEqual(await upload(`${real.origin}/accept`), [1, 200, 'payload'])
    assert.deepEqual(await upload(`${real.origin}/read`), [1, 200, 'payload'])
    assert.deepEqual(await upload(`${real.origin}/refuse`), [0, 417, 'no'])
  })
})

describe('a request that is passed through', () => {
  it('is the same on the wire, both ways', async (t) => {
    const real = await serve(t, async (request, response) => {
      const body = await text(request)
      response.sendDate = false
      response.writeEarlyHints({ link: '</a.css>; rel=preload' })
      response.writeHead(299, 'Fine', ['X-MiXed', 'a', 'x-two', '1', 'x-two', '2'])
      response.write(JSON.stringify([request.url, request.rawHeaders, body, request.rawTrailers]))
      response.addTrailers({ 'X-After': 'z' })
      response.end()
    })
    const observe = async () => {
      const headers = { 'X-CaSed': 'a', 'x-list': ['1', '2'] }
      const request = nodeHttp.request(real.origin, {
        method: 'POST',
        path: '/a/../b',
        auth: 'u:p',
        headers,
      })
      request.write('chunk')
      request.addTrailers({ 'X-Sum': '1' })
      const hints = once(request.end(), 'information')
      const response = await responseOf(request)
      const { statusCode, statusMessage, rawHeaders } = response
      const body = await text(response)
      return [
        (await hints)[0].rawHeaders,
        statusCode,
        statusMessage,
        rawHeaders,
        body,
        response.rawTrailers,
      ]
    }
    const expected = await observe()
    startMocking(t, [allowAll])
    assert.deepEqual(await observe(), expected)
  })

  it("uses the caller's agent and its pool", async (t) => {
    const real = await serve(t, (_, response) => response.end('real'))
    const agent = new nodeHttp.Agent({ keepAlive: true, maxSockets: 1 })
    let connections = 0
    real.server.on('connection', () => connections++)
    t.after(() => agent.destroy())
    startMocking(t, [hello, allowAll])
    for (const url of [real.origin, 'http://api.test/hello', real.origin]) {
      const request = nodeHttp.get(url, { agent })
      await bodyOf(request)
      assert.equal(request.agent, agent)
    }
    assert.equal(connections, 1)
  })

  it("uses the caller's TLS options, and shows the real certificate", async (t) => {
    const options = { ...certificate, requestCert: true, ca: certificate.cert }
    const real = await untilEnd(
      t,
      listen(
        https.createServer(options, (_, res) => res.end('real')),
        'https',
      ),
    )
    startMocking(t, [allowAll])
    assert.equal((await errorOf(https.get(real.origin))).code, 'DEPTH_ZERO_SELF_SIGNED_CERT')
    const response = await responseOf(
      https.get(real.origin, { ...certificate, ca: certificate.cert }),
    )
    assert.equal(response.socket.getPeerCertificate().subject.CN, 'loopback.test')
    assert.equal(await text(response), 'real')
  })

  it('fails with the real error', async (t) => {
    const closed = await listen(net.createServer())
    await closed.close()
    startMocking(t, [allowAll])
    assert.equal((await errorOf(nodeHttp.get(closed.origin))).code, 'ECONNREFUSED')
  })

  it("carries a handler's header edits, but not the jar's cookies", async (t) => {
    const real = await serve(t, ({ headers }, res) =>
      res.end(JSON.stringify([headers['x-added'], headers['x-gone'], headers.cookie])),
    )
    startMocking(t, [
      http.get('*/login', () => new HttpResponse(null, { headers: { 'set-cookie': 'mocked=1' } })),
      http.get('*/me', ({ request, cookies }) => {
        request.headers.set('x-added', cookies.mocked)
        request.headers.delete('x-gone')
        return passthrough()
      }),
    ])
    await bodyOf(nodeHttp.get(`${real.origin}/login`))
    const headers = { 'X-Gone': '1', cookie: 'own=1' }
    assert.equal(await bodyOf(nodeHttp.get(`${real.origin}/me`, { headers })), '["1",null,"own=1"]')
    assert.equal(await (await fetch(`${real.origin}/me`, { headers })).text(), '["1",null,"own=1"]')
  })

  it('can be upgraded', async (t) => {
    const real = await serve(t)
    real.server.on('upgrade', (_, socket) => {
      socket.write(
        'HTTP/1.1 101 Switching Protocols\r\nConnection: upgrade\r\nUpgrade: echo\r\n\r\n',
      )
      socket.pipe(socket)
    })
    startMocking(t, [allowAll])
    const request = nodeHttp.get(real.origin, {
      headers: { connection: 'upgrade', upgrade: 'echo' },
    })
    const [response, socket] = await once(request, 'upgrade')
    assert.equal(response.headers.upgrade, 'echo')
    assert.equal(await text(socket.end('ping')), 'ping')
  })

  it('is reported with its real response', async (t) => {
    const real = await serve(t, (_, response) => response.writeHead(201).end('real'))
    const server = startMocking(t, [allowAll])
    const reported = deferred()
    server.events.on('response:bypass', async ({ response }) =>
      reported.resolve([response.status, await response.text()]),
    )
    assert.equal(await bodyOf(nodeHttp.get(real.origin)), 'real')
    assert.deepEqual(await reported, [201, 'real'])
  })
})
