import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { hasSubscribers } from 'node:diagnostics_channel'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import nodeHttp from 'node:http'
import http2 from 'node:http2'
import { createRequire } from 'node:module'
import net from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { describe, it } from 'node:test'
import tls from 'node:tls'
import { promisify } from 'node:util'
import { http, HttpResponse, passthrough } from 'standin'
import { setupServer } from 'standin/node'
import { createCertificate } from '../../support/certificate.js'
import { deferred, startMocking, untilEnd } from '../../support/mocking.js'
import { http2Client, nodeHttpClient } from '../../support/node-clients.js'
import { listen, startRealServer } from '../../support/real-server.js'

const savedFetch = globalThis.fetch
const answer = (path, body) => http.get(`*${path}`, () => HttpResponse.text(body))
const textOf = async (pending) => (await pending).text()

describe('close()', () => {
  it('puts everything back, and may be called twice', async () => {
    // Some of Node's globals turn from getters into values when first used.
    const snapshot = () =>
      [globalThis, nodeHttp, nodeHttp.ClientRequest.prototype, http2, net, tls].map((target) =>
        Object.fromEntries(
          Reflect.ownKeys(target)
            .filter((key) => !/undici|Storage/.test(key.toString()))
            .map((key) => [key, Object.getOwnPropertyDescriptor(target, key).get ?? target[key]]),
        ),
      )
    const round = async () => {
      const server = setupServer(answer('/', 'mocked'))
      server.listen()
      assert.equal(await textOf(savedFetch('https://api.test/')), 'mocked')
      server.close()
      server.close()
    }
    const { connect } = http2
    await round()
    assert.deepEqual(
      [fetch, http2.connect, 'agent' in nodeHttp.ClientRequest.prototype],
      [savedFetch, connect, false],
    )
    const before = snapshot()
    await round()
    assert.deepEqual(snapshot(), before)
    assert.equal(hasSubscribers('undici:request:create'), false)
  })

  it('lets the process exit, even with requests that never end', async () => {
    const script = `
      import http2 from 'node:http2'
      import { get } from 'node:http'
      import { delay, http } from 'standin'
      import { setupServer } from 'standin/node'
      const saved = fetch
      const server = setupServer(http.get('*', () => delay('infinite')))
      server.listen()
      saved('https://api.test')
      get('http://api.test')
      http2.connect('https://api.test').request()
      const error = await fetch('https://api.test', { signal: AbortSignal.timeout(20) }).catch((it) => it)
      console.log(error.name)
      server.close()`
    const options = { cwd: new URL('.', import.meta.url), timeout: 30_000 }
    const output = await promisify(execFile)(
      process.execPath,
      ['--input-type=module', '-e', script],
      options,
    )
    assert.deepEqual({ ...output }, { stdout: 'TimeoutError\n', stderr: '' })
  })

  it('lets requests under way finish, and sends the next ones to the network', async (t) => {
    const real = await untilEnd(
      t,
      startRealServer(() => new Response('real')),
    )
    for (const send of [(url) => fetch(url), savedFetch, nodeHttpClient()]) {
      const [arrived, release] = [deferred(), deferred()]
      const server = startMocking(t, [http.get('*', () => (arrived.resolve(), release))])
      const pending = textOf(send(real.origin))
      await arrived
      server.close()
      release.resolve(new Response('mocked'))
      assert.equal(await pending, 'mocked')
      assert.equal(await textOf(send(real.origin)), 'real')
    }
  })

  it('leaves no dead connection for the very next request', async (t) => {
    const real = await untilEnd(
      t,
      startRealServer(() => new Response('real')),
    )
    for (let round = 0; round < 10; round++) {
      const server = startMocking(t, [answer('/', `round ${round}`)])
      assert.equal(await textOf(savedFetch(real.origin)), `round ${round}`)
      if (round % 2) await new Promise(setImmediate)
      server.close()
      if (round % 3 === 0) assert.equal(await textOf(savedFetch(real.origin)), 'real')
    }
  })
})

it('listen() tolerates a port, and refuses to be called twice', async (t) => {
  const server = startMocking(t, [answer('/', 'mocked')], 3000)
  assert.equal(await textOf(fetch('https://api.test')), 'mocked')
  assert.throws(() => server.listen(), { code: 'ERR_STANDIN_ALREADY_LISTENING' })
})

describe('two servers', () => {
  const fromCommonJs = createRequire(import.meta.url)('standin/node').setupServer

  for (const [name, setup] of [
    ['of one build', setupServer],
    ['of two builds', fromCommonJs],
  ]) {
    it(`${name} compose, the newer first`, async (t) => {
      const real = await untilEnd(
        t,
        startRealServer(() => new Response('real')),
      )
      const older = startMocking(t, [answer('/both', 'older'), answer('/older', 'older')])
      const newer = setup(answer('/both', 'newer'), http.get('*/open', passthrough))
      newer.listen({ onUnhandledRequest: 'bypass' })
      t.after(() => newer.close())

      for (const send of [fetch, savedFetch, nodeHttpClient()]) {
        const get = (path) => textOf(send(real.origin + path))
        assert.deepEqual(
          [await get('/both'), await get('/older'), await get('/open')],
          ['newer', 'older', 'real'],
        )
        await assert.rejects(get('/neither'))
      }
      assert.deepEqual(real.requests, Array(3).fill('GET /open'))
      older.close()
      assert.equal(await textOf(fetch(`${real.origin}/both`)), 'newer')
      assert.equal(await textOf(fetch(`${real.origin}/older`)), 'real')
    })
  }
})

it('each request is answered in the scope that made it, though connections are shared', async (t) => {
  const server = startMocking(t)
  const h2 = http2Client()
  t.after(() => h2.close())
  const pooled = nodeHttpClient({ agent: new nodeHttp.Agent({ keepAlive: true }) })
  const inScope = server.boundary(async (name) => {
    server.use(answer('/who', name))
    for (const send of [fetch, savedFetch, pooled, h2, savedFetch, pooled, h2]) {
      assert.equal(await textOf(send('http://api.test/who')), name)
    }
  })
  await Promise.all(Array.from({ length: 30 }, (_, index) => inScope(`scope ${index}`)))
})

describe('other traffic is untouched', () => {
  it('TCP where the server speaks first, even in the tick of a mocked request', async (t) => {
    const real = await untilEnd(t, listen(net.createServer((socket) => socket.end('220 ready'))))
    startMocking(t, [answer('/', 'mocked')])
    const mocked = textOf(savedFetch(real.origin))
    assert.equal(await text(net.connect({ host: '127.0.0.1', port: real.port })), '220 ready')
    assert.equal(await mocked, 'mocked')
  })

  it('a host with an address of each family', async (t) => {
    const real = await untilEnd(
      t,
      startRealServer(() => new Response('real')),
    )
    const addresses = [
      { address: '127.0.0.1', family: 4 },
      { address: '::ffff:127.0.0.1', family: 6 },
    ]
    const options = {
      autoSelectFamily: true,
      lookup: (_host, _options, done) => done(null, addresses),
    }
    startMocking(t, [], { onUnhandledRequest: 'bypass' })
    const socket = net.connect({ host: 'dual.test', port: real.port, ...options })
    await once(socket, 'connect')
    assert.deepEqual(socket.autoSelectFamilyAttemptedAddresses, [`127.0.0.1:${real.port}`])
    socket.destroy()
    assert.equal(await textOf(nodeHttpClient(options)(`http://dual.test:${real.port}/`)), 'real')
  })

  it("an agent's idle connection that the server closes", async (t) => {
    const real = await untilEnd(
      t,
      startRealServer(() => new Response('real')),
    )
    const agent = new nodeHttp.Agent({ keepAlive: true })
    t.after(() => agent.destroy())
    const send = nodeHttpClient({ agent })
    startMocking(t, [], { onUnhandledRequest: 'bypass' })
    const freed = once(agent, 'free')
    assert.equal(await textOf(send(real.origin)), 'real')
    const [idle] = await freed
    assert.deepEqual(Object.values(agent.freeSockets), [[idle]])
    real.server.closeAllConnections()
    await once(idle, 'close')
    assert.equal(await textOf(send(real.origin)), 'real')
    assert.equal(real.requests.length, 2)
  })

  it('TLS that is not HTTP', async (t) => {
    const certificate = createCertificate()
    const real = await untilEnd(
      t,
      listen(tls.createServer(certificate, (socket) => socket.pipe(socket))),
    )
    const { seen } = startMocking(t)
    const socket = tls.connect({ host: '127.0.0.1', port: real.port, ca: certificate.cert })
    assert.equal(await text(socket.end('PING')), 'PING')
    assert.deepEqual(seen, [])
  })

  it('HTTP/1 and HTTP/2 over Unix sockets', async (t) => {
    const folder = mkdtempSync(join(tmpdir(), 'standin-'))
    t.after(() => rmSync(folder, { recursive: true }))
    const serveAt = async (name, { createServer }) => {
      const server = createServer((_, response) => response.end('real')).listen(join(folder, name))
      t.after(() => server.close())
      await once(server, 'listening')
      return join(folder, name)
    }
    const [socketPath, path] = [await serveAt('1', nodeHttp), await serveAt('2', http2)]
    const { seen } = startMocking(t)
    for (const options of [
      { socketPath, agent: false },
      { agent: new nodeHttp.Agent({ socketPath }) },
      { socketPath, createConnection: net.createConnection },
    ]) {
      assert.equal(await textOf(nodeHttpClient(options)('http://daemon.test')), 'real')
    }
    for (const options of [{ path }, { createConnection: () => net.connect(path) }]) {
      const client = http2Client(options)
      assert.equal(await textOf(client('http://daemon.test')), 'real')
      client.close()
    }
    assert.deepEqual(seen, [])
  })
})

it('listen() refuses to take the network from another version of standin', (t) => {
  const key = Symbol.for('standin.node.interception')
  globalThis[key] = { mocks: [], stop() {} }
  t.after(() => delete globalThis[key])
  assert.throws(() => setupServer().listen(), /Another version of standin.*npm ls standin/)
})

it("a proxy of a resolver's request has its signal", async (t) => {
  const resolver = ({ request }) => HttpResponse.json(new Proxy(request, {}).signal.aborted)
  startMocking(t, [http.get('*', resolver)])
  assert.equal(await (await fetch('https://api.test')).json(), false)
})

it('the journal keeps a diagnosis when onUnhandledRequest throws after giving it', async (t) => {
  t.mock.method(console, 'warn', () => {})
  const server = startMocking(t, [], {
    onUnhandledRequest(_, print) {
      print.warning()
      throw new Error('No.')
    },
  })
  await fetch('https://api.test/a').catch(() => {})
  assert.match(server.requests()[0].diagnosis, /GET https:\/\/api.test\/a/)
})

it('a Response that onUnhandledRequest throws is the answer', async (t) => {
  const server = startMocking(t, [], {
    onUnhandledRequest() {
      throw HttpResponse.text('nothing here', { status: 404 })
    },
  })
  const response = await fetch('https://api.test/a')
  assert.deepEqual([response.status, await response.text()], [404, 'nothing here'])
  assert.equal(server.requests()[0].outcome, 'unhandled')
})
