import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, it } from 'node:test'
import { promisify } from 'node:util'
import { WebSocketServer } from 'ws'
import { root } from '../../../scripts/setup.js'
import { deferred, startMocking, untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { delay, fault, http, HttpResponse, passthrough, ws } from '../../support/standin.js'
import { GUESTS, NODE_20, startChild, text } from './guest.js'

const run = promisify(execFile)
const say = (words) => http.get('https://api.test/say', () => HttpResponse.text(words))
const PRINT = "fetch('https://api.test/say').then((it) => it.text()).then(console.log)"

async function startGuest(t, server, start = startChild) {
  const guest = start(await server.share())
  t.after(guest.stop)
  return guest
}

for (const [kind, start] of Object.entries(GUESTS)) {
  it(`${kind} is answered by the test's handlers`, async (t) => {
    const server = startMocking(t, [
      say('hello'),
      http.post('https://api.test/orders', () => new HttpResponse('made', { status: 201 })),
    ])
    const guest = await startGuest(t, server, start)

    await t.test('and follows use()', async () => {
      assert.equal(await guest.run(text, 'https://api.test/say'), 'hello')
      server.use(say('changed'))
      assert.equal(await guest.run(text, 'https://api.test/say'), 'changed')
    })

    await t.test('and is in the journal', async () => {
      await guest.run(async () => {
        await fetch('https://api.test/orders', { method: 'POST', body: '{"id":7}' })
      })
      const { request, response } = await server.waitForRequest('POST https://api.test/orders')
      assert.deepEqual([await request.json(), await response.text()], [{ id: 7 }, 'made'])
    })

    await t.test('and a miss is refused there, and fails verify() here', async () => {
      await assert.rejects(guest.run(text, 'https://api.test/sya'), {
        code: 'ERR_STANDIN_UNHANDLED_REQUEST',
        message: /^\[standin\] No handler matched GET https:\/\/api.test\/sya/,
      })
      assert.throws(server.verify, /api.test\/sya/)
    })

    await t.test('and gets each fault as its client would report it', async () => {
      server.use(http.get('https://api.test/fault/:kind', ({ params }) => fault(params.kind)))
      const codesOf = (kind, { require }) =>
        Promise.all([
          fetch(`https://api.test/fault/${kind}`)
            .then((it) => it.text())
            .catch((error) => error.cause.code),
          new Promise((resolve) => {
            const fail = (error) => resolve(error.code)
            require('node:https')
              .get(`https://api.test/fault/${kind}`, (it) => it.on('error', fail).resume())
              .on('error', fail)
          }),
        ])
      for (const [kind, codes] of Object.entries({
        refused: ['ECONNREFUSED', 'ECONNREFUSED'],
        reset: ['ECONNRESET', 'ECONNRESET'],
        dns: ['ENOTFOUND', 'ENOTFOUND'],
        timeout: ['UND_ERR_CONNECT_TIMEOUT', 'ETIMEDOUT'],
        truncated: ['UND_ERR_SOCKET', 'ECONNRESET'],
      })) {
        assert.deepEqual(await guest.run(codesOf, kind), codes)
      }
    })

    await t.test('and its WebSockets talk to ws.link()', async () => {
      const closed = deferred()
      server.use(
        ws.link('wss://chat.test/:room').addEventListener('connection', ({ client, params }) => {
          client.send(`in ${params.room}`)
          client.addEventListener('message', ({ data }) => client.send(data))
          client.addEventListener('close', ({ code }) => closed.resolve(code))
        }),
      )
      const chat = (_, { require }) => {
        const talk = (Socket) =>
          new Promise((resolve) => {
            const heard = []
            const socket = new Socket('wss://chat.test/books', 'v1')
            socket.binaryType = 'arraybuffer'
            socket.onopen = () => socket.send(new Uint8Array(1_000_000))
            socket.onmessage = ({ data }) => {
              if (heard.push(data.byteLength ?? data) === 2) socket.close(4000)
            }
            socket.onclose = ({ code }) => resolve([socket.protocol, ...heard, code])
          })
        return Promise.all(
          [require('ws'), globalThis.WebSocket ?? require('undici').WebSocket].map(talk),
        )
      }
      const expected = ['v1', 'in books', 1_000_000, 4000]
      assert.deepEqual(await guest.run(chat), [expected, expected])
      assert.equal(await closed, 4000)
      assert.equal(server.requests('https://chat.test/books')[0].frames.length, 3)
    })
  })
}

describe('what crosses the bridge', () => {
  it('trailers and cookies', async (t) => {
    const server = startMocking(t, [
      http.get('https://api.test/', ({ cookies }) =>
        HttpResponse.text(cookies.user ?? 'nobody', {
          headers: { 'set-cookie': 'user=ada' },
          trailers: { 'x-sum': '7' },
        }),
      ),
    ])
    const guest = await startGuest(t, server)
    const trailersOf = async (url, { require }) => {
      const { body, trailers } = await require('undici').request(url)
      return [await body.text(), trailers]
    }
    assert.deepEqual(await guest.run(trailersOf, 'https://api.test/'), ['nobody', { 'x-sum': '7' }])
    assert.equal(await guest.run(text, 'https://api.test/'), 'ada')
  })

  it('a passed request has the handler’s headers, and its response is in the journal', async (t) => {
    const real = await untilEnd(
      t,
      startRealServer(({ headers }) => new Response(headers.get('x-tag'))),
    )
    const server = startMocking(t, [
      http.get('*', ({ request }) => (request.headers.set('x-tag', 'added'), passthrough())),
    ])
    const bypassed = deferred()
    server.events.on('response:bypass', ({ response }) => bypassed.resolve(response.text()))
    assert.equal(await (await startGuest(t, server)).run(text, real.origin), 'added')
    const { outcome, response } = await server.waitForRequest()
    assert.deepEqual(
      [outcome, await response.text(), await bypassed],
      ['passthrough', 'added', 'added'],
    )
  })

  it('a WebSocket that a handler connects, or that none takes, reaches the real server', async (t) => {
    const real = await untilEnd(
      t,
      startRealServer(() => new Response()),
    )
    new WebSocketServer({ server: real.server }).on('connection', (socket, { url }) =>
      socket.send(url),
    )
    const origin = real.origin.replace('http', 'ws')
    const link = ws.link(`${origin}/linked`)
    const handler = link.addEventListener('connection', ({ server }) => server.connect())
    const guest = await startGuest(t, startMocking(t, [handler], { onUnhandledRequest: 'bypass' }))
    const first = (url) =>
      new Promise((resolve) => (new WebSocket(url).onmessage = ({ data }) => resolve(data)))
    assert.equal(await guest.run(first, `${origin}/linked?a=1`), '/linked?a=1')
    assert.equal(await guest.run(first, `${origin}/other`), '/other')
  })

  it('an endless stream is held back by a client that stops reading', async (t) => {
    let sent = 0
    const cancelled = deferred()
    const pull = (controller) => (sent++, controller.enqueue(new Uint8Array(65_536)))
    const server = startMocking(t, [
      say('hello'),
      http.get('*', () => new Response(new ReadableStream({ pull, cancel: cancelled.resolve }))),
    ])
    const guest = await startGuest(t, server)
    await guest.run(async () => void (globalThis.held = await fetch('https://api.test/endless')))
    for (let turn = 0; turn < 20; turn++) await guest.run(text, 'https://api.test/say')
    assert.ok(sent < 20, `${sent} chunks were taken`)
    await guest.stop()
    await cancelled
  })

  it('an upload larger than any buffer passes through whole', async (t) => {
    const sizeOf = async (request) => new Response(String((await request.arrayBuffer()).byteLength))
    const real = await untilEnd(t, startRealServer(sizeOf))
    // It waits until the journal has given up on the body, and so has read all that it ever will.
    const slow = http.post('*', async () => {
      await server
        .requests()[0]
        .request.arrayBuffer()
        .catch(() => {})
      return passthrough()
    })
    const server = startMocking(t, [slow])
    const upload = async (url, { require }) => {
      const body = require('node:stream').Readable.from(Array(40).fill(Buffer.alloc(2 ** 20)))
      return (await require('undici').request(url, { method: 'POST', body })).body.text()
    }
    assert.equal(await (await startGuest(t, server)).run(upload, real.origin), String(40 * 2 ** 20))
  })

  it('reset() aborts what is pending', async (t) => {
    const arrived = deferred()
    const server = startMocking(t, [http.get('*', () => (arrived.resolve(), delay('infinite')))])
    const pending = (await startGuest(t, server)).run(text, 'https://api.test/')
    await arrived
    server.reset()
    await assert.rejects(pending, { name: 'AbortError', code: 'ERR_STANDIN_RESET' })
  })
})

describe('scopes', () => {
  it('a share made in a boundary belongs to it', async (t) => {
    const server = startMocking(t, [say('outside')])
    const ask = server.boundary(async (words) => {
      server.use(say(words))
      const answer = await (await startGuest(t, server)).run(text, 'https://api.test/say')
      return [answer, server.requests().length]
    })
    const outside = await startGuest(t, server)
    assert.deepEqual(await Promise.all([ask('one'), ask('two')]), [
      ['one', 1],
      ['two', 1],
    ])
    assert.equal(await outside.run(text, 'https://api.test/say'), 'outside')
    assert.equal(server.requests().length, 1)
  })

  it('the test outranks a server that the app runs itself', async (t) => {
    const server = startMocking(t, [say('test')])
    const guest = await startGuest(t, server)
    await guest.run(async (_, { load }) => {
      const { http, setupServer, ws } = await load('../../../support/standin.js')
      setupServer(
        http.get('https://api.test/:name(say|own)', () => new Response('app')),
        ws
          .link('wss://app.test')
          .addEventListener('connection', ({ client }) => client.send('app')),
      ).listen({ onUnhandledRequest: 'bypass' })
    })
    assert.equal(await guest.run(text, 'https://api.test/say'), 'test')
    assert.equal(await guest.run(text, 'https://api.test/own'), 'app')
    const greeting = () =>
      new Promise(
        (resolve) => (new WebSocket('wss://app.test').onmessage = ({ data }) => resolve(data)),
      )
    assert.equal(await guest.run(greeting), 'app')
    server.verify()
    await assert.rejects(guest.run(text, 'https://api.test/none'), {
      code: 'ERR_STANDIN_UNHANDLED_REQUEST',
    })
  })
})

describe('starting a process', () => {
  it('env alone reaches a grandchild, which exits by itself', async (t) => {
    const { env } = await startMocking(t, [say('hello')]).share()
    const script = `require('child_process').spawn(process.execPath, ['-e', ${JSON.stringify(PRINT)}], { stdio: 'inherit' })`
    assert.equal((await run(process.execPath, ['-e', script], { env })).stdout, 'hello\n')
  })

  it('a process exits although it leaves a response unread and its upload is never read', async (t) => {
    const options = { onUnhandledRequest: 'error', journal: false }
    const { env } = await startMocking(t, [http.post('*', () => Response.json(1))], options).share()
    const script = `fetch('https://api.test/', { method: 'POST', body: new Uint8Array(2e7) }).then((it) => console.log(it.status))`
    assert.equal((await run(process.execPath, ['-e', script], { env })).stdout, '200\n')
  })

  for (const [version, node] of Object.entries({ 20: NODE_20, 24: process.execPath })) {
    it(`a host on Node ${version}, as CommonJS in an awkward folder, needs no close() to exit`, async (t) => {
      const folder = mkdtempSync(join(tmpdir(), 'standin "é" '))
      t.after(() => rmSync(folder, { recursive: true }))
      cpSync(join(root, 'dist'), folder, { recursive: true })
      const script = `
        const server = require('./node.cjs').setupServer(require('./index.cjs').http.get('*', () => new Response('hello')))
        server.listen()
        server.share().then((options) => new (require('worker_threads').Worker)(${JSON.stringify(PRINT)}, { env: options.env, eval: true }))`
      assert.equal((await run(node, ['-e', script], { cwd: folder })).stdout, 'hello\n')
    })
  }

  it('the hook may be loaded twice, in both formats', async (t) => {
    const server = startMocking(t, [say('hello')])
    const { env } = await server.share()
    const { stdout } = await run(process.execPath, ['--import', 'standin/register', '-e', PRINT], {
      env,
      cwd: root,
    })
    assert.deepEqual([stdout, server.requests().length], ['hello\n', 1])
  })

  it('share() needs a listening server', async (t) => {
    const server = startMocking(t)
    const overtaken = server.share()
    server.close()
    for (const attempt of [overtaken, server.share()]) {
      await assert.rejects(attempt, {
        code: 'ERR_STANDIN_BRIDGE',
        message: /Call listen\(\) first/,
      })
    }
  })

  it('standin/node loads none of the bridge until share() is called', async () => {
    const script = `
      const hasBridge = () => Object.keys(require.cache).some((file) => fs.readFileSync(file, 'utf8').includes('src/transports/bridge/'))
      const server = require('standin/node').setupServer()
      server.listen()
      const before = hasBridge()
      server.share().then(() => console.log(before, hasBridge()))`
    const { stdout } = await run(process.execPath, ['-e', script], { cwd: root, env: {} })
    assert.equal(stdout, 'false true\n')
  })
})
