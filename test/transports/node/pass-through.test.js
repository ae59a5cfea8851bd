// Each case runs without the library and then with it, and must come out the same.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import nodeHttp from 'node:http'
import net from 'node:net'
import { buffer, text } from 'node:stream/consumers'
import { describe, it } from 'node:test'
import { delay, http, HttpResponse, passthrough } from 'standin'
import { assertUnchanged, deferred, startMocking, untilEnd } from '../../support/mocking.js'
import { listen } from '../../support/real-server.js'

const responseOf = async (request) => (await once(request, 'response'))[0]
const closeOf = (emitter) => new Promise((resolve) => emitter.on('close', resolve))
const serve = (t, listener) => untilEnd(t, listen(nodeHttp.createServer(listener)))
const serveBytes = (t, onRequest) => {
  const accept = (socket) =>
    socket.on('error', () => {}).once('data', (bytes) => onRequest(socket, bytes))
  return untilEnd(t, listen(net.createServer(accept)))
}

const latePass = http.all('*', () => delay(1).then(passthrough))

async function outcomeOf(request, onResponse) {
  const events = []
  request.on('error', ({ code }) => events.push(`request ${code}`))
  const response = await responseOf(request)
  let body = ''
  response.on('error', ({ code }) => events.push(`response ${code}`))
  response.on('data', (chunk) => (body += chunk))
  onResponse?.()
  await closeOf(response)
  const { httpVersion, statusCode, statusMessage, rawHeaders, complete } = response
  return { httpVersion, statusCode, statusMessage, rawHeaders, complete, body, events }
}

describe('a real response', () => {
  for (const [name, bytes] of Object.entries({
    'in HTTP/1.0': 'HTTP/1.0 200 OK\r\n\r\nbody',
    'that ends with its connection': 'HTTP/1.1 200 OK\r\n\r\nbody',
    'in a coding other than chunked': 'HTTP/1.1 200 OK\r\nTransfer-Encoding: identity\r\n\r\nbody',
    'with bytes above 127 in its head': 'HTTP/1.1 200 Né\r\nX: é\r\nContent-Length: 1\r\n\r\nb',
    'with a chunked 205': 'HTTP/1.1 205 Reset\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n',
    'with a 205 that ends with its connection': 'HTTP/1.1 205 Reset\r\n\r\n',
    'that only promises trailers': 'HTTP/1.1 200 OK\r\nTrailer: X\r\nContent-Length: 1\r\n\r\nb',
  })) {
    it(`${name} is unchanged`, async (t) => {
      const real = await serveBytes(t, (socket) => socket.end(bytes, 'latin1'))
      const observe = async () => {
        const viaHttp = await outcomeOf(nodeHttp.get(real.origin, { agent: false }))
        const response = await fetch(real.origin)
        return [viaHttp, [...response.headers], await response.text()]
      }
      await assertUnchanged(t, observe)
      const expected = await observe()
      startMocking(t, [latePass])
      assert.deepEqual(await observe(), expected, 'relayed')
    })
  }

  it('keeps a 100 that nobody asked for, though it is relayed', async (t) => {
    const real = await serveBytes(t, (socket) =>
      socket.end('HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 204 Done\r\n\r\n'),
    )
    startMocking(t, [latePass])
    const statuses = []
    const request = nodeHttp.get(real.origin, { agent: false })
    request.on('information', ({ statusCode }) => statuses.push(statusCode))
    statuses.push((await responseOf(request)).resume().statusCode)
    assert.deepEqual(statuses, [100, 204])
  })

  it('with a malformed chunk fails with the same errors', async (t) => {
    const real = await serveBytes(t, (socket) =>
      socket.write('HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n'),
    )
    await assertUnchanged(t, () => outcomeOf(nodeHttp.get(real.origin)))
  })

  it('that is reset half-way fails with the same errors', async (t) => {
    let reset
    const real = await serveBytes(t, (socket) => {
      reset = () => socket.resetAndDestroy()
      socket.write('HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n')
    })
    await assertUnchanged(t, () => outcomeOf(nodeHttp.get(real.origin), () => reset()))
  })

  it("that never comes fails with each client's own error", async (t) => {
    const real = await serveBytes(t, (socket) => socket.end())
    await assertUnchanged(t, async () => [
      (await once(nodeHttp.get(real.origin), 'error'))[0].code,
      await fetch(real.origin).catch(({ cause }) => cause.code),
    ])
  })
})

it('a reset reaches an upgraded socket', async (t) => {
  const real = await serveBytes(t, (socket) => {
    socket.write('HTTP/1.1 101 Go\r\nConnection: upgrade\r\nUpgrade: echo\r\n\r\n')
    socket.once('data', () => socket.resetAndDestroy())
  })
  await assertUnchanged(t, async () => {
    const headers = { connection: 'upgrade', upgrade: 'echo' }
    const [, socket] = await once(nodeHttp.get(real.origin, { headers }), 'upgrade')
    socket.write('ping')
    return text(socket).catch(({ code }) => code)
  })
})

describe('an upload', () => {
  async function startAnsweredEarly(t) {
    const received = deferred()
    const real = await serve(t, (request, response) => {
      received.resolve({ request, body: buffer(request).catch(() => {}) })
      response.end('early')
    })
    const request = nodeHttp.request(real.origin, { method: 'POST' })
    request.write('a')
    await text(await responseOf(request))
    return { request, server: await received }
  }

  it('goes on after an early response', async (t) => {
    await assertUnchanged(t, async () => {
      const { request, server } = await startAnsweredEarly(t)
      request.end(Buffer.alloc(8 * 2 ** 20))
      return (await server.body)?.length
    })
  })

  it('that is given up after an early response closes the real connection', async (t) => {
    await assertUnchanged(t, async () => {
      const { request, server } = await startAnsweredEarly(t)
      request.destroy()
      await closeOf(server.request.socket)
      return server.request.complete
    })
  })

  it('keeps the bytes above 127 in its head', async (t) => {
    const real = await serve(t, ({ headers }, response) => response.end(headers.name))
    await assertUnchanged(t, async () => {
      const options = { method: 'POST', headers: { name: 'é' }, agent: false }
      const request = nodeHttp.request(real.origin, options)
      request.write(Buffer.from('a'))
      return text(await responseOf(request))
    })
  })
})

it("a method that Node's parser does not know is passed through, and mocked", async (t) => {
  const real = await serveBytes(t, (socket, bytes) =>
    socket.end(`HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n${String(bytes).split(' ')[0]}`),
  )
  const ban = async (url) => text(await responseOf(nodeHttp.request(url, { method: 'BAN' }).end()))
  await assertUnchanged(t, async () => [
    await ban(real.origin),
    await (await fetch(real.origin, { method: 'Ban' })).text(),
  ])
  startMocking(t, [http.all('*', ({ request }) => HttpResponse.text(request.method))])
  assert.deepEqual([await ban('http://api.test'), await ban('http://api.test')], ['BAN', 'BAN'])
})

it('a wrapper of http.request is not called for fetch', async (t) => {
  const real = await serve(t, (_, response) => response.end())
  await assertUnchanged(t, async () => {
    const wrapper = t.mock.method(nodeHttp, 'request').mock
    await (await fetch(real.origin)).text()
    const calls = wrapper.callCount()
    wrapper.restore()
    return calls
  })
})

it('requests are seen where a library has put a subclass in place of ClientRequest', async (t) => {
  const { ClientRequest } = nodeHttp
  nodeHttp.ClientRequest = class extends ClientRequest {}
  t.after(() => (nodeHttp.ClientRequest = ClientRequest))
  const real = await serve(t, (_, response) => response.end('real'))
  startMocking(t, [http.get('*', () => HttpResponse.text('mocked'))])
  assert.equal(await text(await responseOf(nodeHttp.get(real.origin))), 'mocked')
})

it("a timeout starts only when the request leaves its agent's queue", async (t) => {
  await assertUnchanged(t, async () => {
    const real = await serve(t)
    const agent = new nodeHttp.Agent({ maxSockets: 1 })
    const first = nodeHttp.get(real.origin, { agent })
    const [, held] = await once(real.server, 'request')
    const events = []
    const queued = nodeHttp.get(real.origin, { agent, timeout: 1 }).on('error', () => {})
    const timedOut = once(queued, 'timeout').then(() => events.push('timeout'))
    // Timers fire in order, so a limit that was running would be up before this one.
    await delay(20)
    events.push('released')
    held.end()
    await Promise.all([responseOf(first).then(text), timedOut])
    queued.destroy()
    return events
  })
})

it('a URL with an empty query is seen once', async (t) => {
  const real = await serve(t, (_, response) => response.end())
  const { seen } = startMocking(t, [], { onUnhandledRequest: 'bypass' })
  for (const end of ['?', '?#']) await (await fetch(`${real.origin}/a${end}`)).text()
  assert.equal(seen.length, 2)
})

it('a real response can be cloned many times', async (t) => {
  const { origin } = await serve(t, (_, response) => response.end('real'))
  await assertUnchanged(t, async () => {
    const response = await fetch(origin)
    const clones = Array.from({ length: 40 }, () => response.clone())
    return Promise.all([response, ...clones].map((each) => each.text()))
  })
})
