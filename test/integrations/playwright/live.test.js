import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import { describe, it } from 'node:test'
import { graphql, http, HttpResponse, passthrough, sse, ws } from 'standin'
import { deferred, untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'
import { firstMessage, useBrowser } from './site.js'

const open = useBrowser()
const encode = (text) => new TextEncoder().encode(text)

describe('streams', () => {
  it('an EventSource gets events one by one, and reconnects where it left off', async (t) => {
    const clients = []
    const { page } = await open(t, [
      sse('https://api.test/events', ({ client, request }) => {
        clients.push(client)
        client.send({ id: '7', retry: 1, data: `after ${request.headers.get('last-event-id')}` })
      }),
    ])
    await page.evaluate(() => {
      const source = new EventSource('https://api.test/events')
      globalThis.heard = []
      for (const type of ['open', 'message', 'tick', 'error']) {
        source.addEventListener(type, ({ data, lastEventId }) =>
          heard.push([type, source.readyState, data, lastEventId].join(' ').trim()),
        )
      }
    })
    const until = (count) => page.waitForFunction((count) => heard.length >= count, count)
    await until(2)
    clients[0].send({ event: 'tick', data: 'two\nlines' })
    await until(3)
    clients[0].close()
    await until(6)
    assert.deepEqual(await page.evaluate(() => heard), [
      'open 1',
      'message 1 after null 7',
      'tick 1 two\nlines 7',
      'error 0',
      'open 1',
      'message 1 after 7 7',
    ])
  })

  const READERS = {
    fetch: async () => void (await (await fetch('/api/events')).body.getReader().read()),
    EventSource: () =>
      new Promise(
        (done) => ((globalThis.source = new EventSource('/api/events')).onmessage = () => done()),
      ),
  }
  for (const [reader, read] of Object.entries(READERS)) {
    for (const ending of ['reload', 'close']) {
      it(`what ${reader} is reading is cancelled by page.${ending}()`, async (t) => {
        const cancelled = deferred()
        const source = {
          start: (it) => it.enqueue(encode('data: 1\n\n')),
          cancel: cancelled.resolve,
        }
        const headers = { 'content-type': 'text/event-stream' }
        const { page } = await open(t, [
          http.get('/api/events', () => new Response(new ReadableStream(source), { headers })),
        ])
        await page.evaluate(read)
        await page[ending]()
        assert.ok((await cancelled) instanceof Error)
      })
    }
  }

  it('XHR and workers get a slow stream once it has ended', async (t) => {
    const slow = () => {
      const start = (controller) => {
        controller.enqueue(encode('data: one\n\n'))
        setTimeout(() => (controller.enqueue(encode('data: two\n\n')), controller.close()), 60)
      }
      return new Response(new ReadableStream({ start }), {
        headers: { 'content-type': 'text/event-stream' },
      })
    }
    const { page, site } = await open(t, [http.get('/api/slow', slow)])
    const answers = await page.evaluate((url) => {
      const inWorker = (code) =>
        new Promise((resolve) => {
          new Worker(URL.createObjectURL(new Blob([code]))).onmessage = ({ data }) => resolve(data)
        })
      const xhr = new XMLHttpRequest()
      xhr.open('GET', url, false)
      xhr.send()
      return Promise.all([
        xhr.responseText,
        inWorker(`fetch('${url}').then((it) => it.text()).then(postMessage)`),
        inWorker(
          `new EventSource('${url}').onmessage = ({ data }) => data === 'two' && postMessage(data)`,
        ),
      ])
    }, `${site.origin}/api/slow`)
    assert.deepEqual(answers, ['data: one\n\ndata: two\n\n', 'data: one\n\ndata: two\n\n', 'two'])
  })
})

describe('WebSockets', () => {
  it('talk to ws.link(), in text and bytes, and close with a code from either side', async (t) => {
    const closed = []
    const chat = ws.link('/chat/:room')
    const { page, network } = await open(t, [
      chat.addEventListener('connection', ({ client, params }) => {
        client.send(new Blob([params.room]))
        client.addEventListener('message', ({ data }) =>
          data === 'bye' ? client.close(4000, 'done') : client.send(data),
        )
        client.addEventListener('close', ({ code }) => closed.push(code))
      }),
    ])
    const heard = await page.evaluate(async () => {
      const connect = () =>
        Object.assign(new WebSocket(`ws://${location.host}/chat/books`), {
          binaryType: 'arraybuffer',
        })
      const leaving = connect()
      await new Promise((resolve) => (leaving.onmessage = resolve))
      leaving.close(4001)
      const heard = []
      const socket = connect()
      socket.onopen = () => ['hi', new Uint8Array(2), 'bye'].forEach((it) => socket.send(it))
      socket.onmessage = ({ data }) => heard.push(data.byteLength ?? data)
      const { code, reason } = await new Promise((resolve) => (socket.onclose = resolve))
      return [...heard.sort(), code, reason]
    })
    assert.deepEqual(heard, [2, 5, 'hi', 4000, 'done'])
    assert.deepEqual([closed, chat.clients.size, network.requests().length], [[4001, 4000], 0, 2])
  })

  it('carry GraphQL subscriptions', async (t) => {
    const errors = t.mock.method(console, 'error').mock
    const publish = ({ subscription }) => subscription.publish({ data: { tick: 1 } })
    const { page, network } = await open(t, [
      graphql.link('https://api.test/graphql').subscription('Ticks', publish),
    ])
    const payload = await page.evaluate(() => {
      const socket = new WebSocket('wss://api.test/graphql', 'graphql-transport-ws')
      const send = (frame) => socket.send(JSON.stringify(frame))
      socket.onopen = () => send({ type: 'connection_init' })
      return new Promise((resolve) => {
        socket.onmessage = ({ data }) => {
          if (JSON.parse(data).type !== 'connection_ack') return resolve(JSON.parse(data).payload)
          send({ id: '1', type: 'subscribe', payload: { query: 'subscription Ticks { tick }' } })
        }
      })
    })
    assert.deepEqual(payload, { data: { tick: 1 } })
    network.reset()
    assert.equal(errors.callCount(), 0)
  })

  it('go to the user’s routes or the real server if no handler takes them', async (t) => {
    t.mock.method(console, 'warn', () => {})
    const prepare = (context) =>
      context.routeWebSocket('wss://mine.test/', (it) => it.send('route'))
    for (const onUnhandledRequest of ['bypass', 'error']) {
      const { page, network } = await open(t, [], { prepare, onUnhandledRequest })
      assert.equal(await page.evaluate(firstMessage, 'wss://mine.test/'), 'route')
      network.verify()
    }

    const linked = ws
      .link('/linked')
      .addEventListener('connection', ({ server }) => server.connect())
    for (const onUnhandledRequest of ['bypass', 'warn']) {
      const { page, site } = await open(t, [linked], { onUnhandledRequest })
      site.server.on('upgrade', greet)
      for (const path of ['/linked', '/other']) {
        assert.equal(
          await page.evaluate(firstMessage, site.origin.replace('http', 'ws') + path),
          'real',
        )
      }
    }
  })

  it('reach a development server that is listed in except, whose HTTP is still mocked', async (t) => {
    const dev = await untilEnd(
      t,
      startRealServer(() => new Response('real')),
    )
    dev.server.on('upgrade', greet)
    const url = dev.origin.replace('http', 'ws')
    const handlers = [http.get(`${dev.origin}/api`, () => new Response('mocked'))]
    const { ask, page, network } = await open(t, handlers, {
      onUnhandledRequest: 'error',
      except: [url],
    })
    assert.equal(await page.evaluate(firstMessage, `${url}/?token=1`), 'real')
    assert.equal(await ask(`${dev.origin}/api`), 'mocked')
    network.verify()
  })

  it('are refused by a strict mock if no handler takes them', async (t) => {
    t.mock.method(console, 'error', () => {})
    const { page, network } = await open(t, [], { onUnhandledRequest: 'error' })
    assert.equal(await page.evaluate(firstMessage, 'wss://chat.test/'), 1006)
    assert.throws(network.verify, /WebSocket connection to wss:\/\/chat.test/)
  })
})

function greet({ headers }, socket) {
  const key = `${headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`
  const accept = createHash('sha1').update(key).digest('base64')
  const head = `HTTP/1.1 101 OK\r\nupgrade: websocket\r\nconnection: upgrade\r\nsec-websocket-accept: ${accept}\r\n\r\n`
  socket.on('error', () => {}).write(`${head}\x81\x04real`, 'latin1')
}

for (const transport of ['worker', 'page']) {
  it(`the test outranks the app’s own standin (${transport}), before and after a reload`, async (t) => {
    t.mock.method(console, 'error', () => {})
    const { page, ask, network, site } = await open(t, [], { onUnhandledRequest: 'error' })
    const startApp = async (transport) => {
      const { http, ws } = await import('/dist/index.mjs')
      const { setupWorker } = await import('/dist/browser.mjs')
      const worker = setupWorker(
        http.all('/api/:name(user|own)', () => new Response(`app ${localStorage.length}`)),
        ws
          .link('wss://chat.test/*')
          .addEventListener('connection', ({ client }) => client.send('app')),
      )
      await worker.start({ transport, quiet: true, onUnhandledRequest: 'bypass' })
    }
    let spied = 0
    network.use(
      http.post('/api/user', async ({ request }) =>
        HttpResponse.text(`test ${await request.text()}`),
      ),
      http.get('/api/spied', () => (spied++, passthrough())),
      ws
        .link('wss://chat.test/mine')
        .addEventListener('connection', ({ client }) => client.send('test')),
    )
    for (const load of [1, 2]) {
      await page.evaluate(startApp, transport)
      assert.equal(await ask('/api/user', { method: 'POST', body: 'é' }), 'test é')
      assert.equal(await ask('/api/own'), 'app 0')
      assert.deepEqual([await ask('/api/spied'), spied], ['real', load])
      assert.equal(await page.evaluate(firstMessage, 'wss://chat.test/mine'), 'test')
      assert.equal(await page.evaluate(firstMessage, 'wss://chat.test/other'), 'app')
      await network.idle()
      if (load === 1) await page.reload()
    }
    network.verify()
    assert.equal(await ask('/api/none'), 'failed')
    assert.throws(network.verify, /api\/none/)
    assert.ok(!site.requests.includes('GET /api/none'))
  })
}
