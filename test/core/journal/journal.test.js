import assert from 'node:assert/strict'
import { once } from 'node:events'
import nodeHttp from 'node:http'
import net from 'node:net'
import { describe, it } from 'node:test'
import { deferred, startMocking, untilEnd } from '../../support/mocking.js'
import { http2Client, nodeHttpClient } from '../../support/node-clients.js'
import { listen, startRealServer } from '../../support/real-server.js'
import {
  bypass,
  delay,
  graphql,
  http,
  HttpResponse,
  passthrough,
  ws,
} from '../../support/standin.js'

const API = 'https://api.test'
const savedFetch = globalThis.fetch
const ok = () => HttpResponse.json({ ok: true })
const textOf = async (...args) => (await fetch(...args)).text()
const post = (value) => ({ method: 'POST', body: JSON.stringify(value) })
const pathsOf = (entries) => entries.map(({ request }) => new URL(request.url).pathname)
const encode = (text) => new TextEncoder().encode(text)
const INCOMPLETE = { code: 'ERR_STANDIN_JOURNAL_INCOMPLETE' }

describe('entries', () => {
  const clients = {
    fetch: () => fetch,
    'fetch with a Request': () => (url, init) => fetch(new Request(url, init)),
    'a saved fetch': () => savedFetch,
    'node:http': () => nodeHttpClient(),
    'node:http2': () => http2Client(),
  }
  for (const [name, create] of Object.entries(clients)) {
    it(`from ${name} have bodies that can be read again and again`, async (t) => {
      const handler = http.post('*/users/:id', () => new Response('made', { status: 201 }))
      const mock = startMocking(t, [handler])
      const send = create()
      t.after(() => send.close?.())
      const before = Date.now()
      await send(`${API}/users/1`, { ...post({ a: 'é' }), headers: { 'x-tag': 't' } })

      const [entry, ...others] = mock.requests('POST /users/:id', {
        body: { a: 'é' },
        headers: { 'x-tag': 't' },
      })
      assert.deepEqual([others, entry.outcome, entry.handler], [[], 'mocked', handler])
      assert.ok(entry.startedAt >= before && entry.duration >= 0)
      const { request, response } = entry
      assert.ok(request instanceof Request && response instanceof Response)
      for (let round = 0; round < 2; round++) {
        assert.deepEqual([request.method, await request.json()], ['POST', { a: 'é' }])
        assert.deepEqual(
          [response.status, await response.clone().text(), await response.text()],
          [201, 'made', 'made'],
        )
      }
    })
  }

  it('name each outcome', async (t) => {
    const real = await untilEnd(
      t,
      startRealServer(() => new Response('real')),
    )
    const bug = new Error('bug')
    const mock = startMocking(t, [
      http.get('*/mocked', ok),
      http.get('*/open', passthrough),
      http.get('*/error', () => Promise.reject(bug)),
      http.get('*/failed', () => HttpResponse.error()),
      http.get('*/slow', () => delay('infinite')),
    ])
    for (const path of ['mocked', 'open', 'missing', 'error', 'failed'])
      await textOf(`${real.origin}/${path}`).catch(() => {})
    await textOf(bypass(real.origin))
    const aborter = new AbortController()
    const abandoned = fetch(`${API}/slow`, { signal: aborter.signal })
    assert.equal(mock.requests().at(-1).outcome, 'pending')
    aborter.abort()
    await assert.rejects(abandoned)

    const entries = mock.requests()
    assert.deepEqual(
      entries.map(({ outcome, response }) => [outcome, response?.status]),
      [
        ['mocked', 200],
        ['passthrough', 200],
        ['unhandled', undefined],
        ['error', 500],
        ['failed', undefined],
        ['aborted', undefined],
      ],
    )
    assert.equal(await entries[1].response.text(), 'real')
    assert.equal(entries[2].error.code, 'ERR_STANDIN_UNHANDLED_REQUEST')
    assert.equal(entries[3].error, bug)
  })

  for (const [name, create] of Object.entries({
    fetch: () => fetch,
    'node:http': nodeHttpClient,
  })) {
    it(`say that ${name} gave up, though the resolver went on to answer`, async (t) => {
      const [aborter, answered] = [new AbortController(), deferred()]
      const mock = startMocking(t, [
        http.get('*', async ({ request }) => {
          const aborted = once(request.signal, 'abort')
          aborter.abort()
          await aborted
          return ok()
        }),
      ])
      mock.events.on('response:mocked', answered.resolve)
      await assert.rejects(create()(API, { signal: aborter.signal }))
      await answered
      await new Promise(setImmediate)
      assert.equal(mock.requests()[0].outcome, 'aborted')
    })
  }

  it('are not pushed out by one huge response', async (t) => {
    const mock = startMocking(t, [
      http.get('*', () => new HttpResponse(new Uint8Array(40 * 2 ** 20))),
    ])
    await fetch(API)
    await assert.rejects(mock.requests()[0].response.text(), INCOMPLETE)
  })

  it('have the GraphQL operation', async (t) => {
    const mock = startMocking(t, [graphql.mutation('Save', ok, { name: 'save' })])
    await textOf(API, post({ query: 'mutation Save { a }', variables: { id: 1 } }))
    assert.deepEqual(mock.requests('save')[0].operation, {
      type: 'mutation',
      name: 'Save',
      variables: { id: 1 },
    })
  })

  it('have the frames of a WebSocket', async (t) => {
    const handler = ws.link('wss://api.test/chat').addEventListener('connection', ({ client }) => {
      client.addEventListener('message', ({ data }) => client.send(`${data}!`))
    })
    const mock = startMocking(t, [handler])
    const socket = new WebSocket('wss://api.test/chat')
    await once(socket, 'open')
    socket.send('hi')
    await once(socket, 'message')
    socket.close()
    for (const filter of [handler, '/chat', 'wss://api.test/chat']) {
      const [{ frames }] = mock.requests(filter)
      assert.deepEqual(
        frames.map(({ from, data }) => [from, data]),
        [
          ['client', 'hi'],
          ['server', 'hi!'],
        ],
      )
    }
    mock.verify({ unused: true })
  })

  it('go with resetHandlers()', async (t) => {
    const mock = startMocking(t, [http.get('*', ok)])
    await textOf(API)
    mock.resetHandlers()
    assert.deepEqual(mock.requests(), [])
  })
})

describe('filters', () => {
  it('are a method and path, a path, a RegExp, a handler or a name', async (t) => {
    const spy = http.get('*/a/*', () => {})
    const mock = startMocking(t, [spy, http.all('*/a/:id', ok, { name: 'a' }), http.all('*', ok)])
    await textOf(`${API}/a/1`)
    await textOf('http://other.test/a/2', post(1))
    await textOf(`${API}/b`)
    for (const [filter, paths] of [
      ['POST /a/:id', ['/a/2']],
      ['get /a/:id', ['/a/1']],
      ['/a/:id', ['/a/1', '/a/2']],
      [`${API}/*`, ['/a/1', '/b']],
      [/b$/, ['/b']],
      [spy, ['/a/1']],
      ['a', ['/a/1', '/a/2']],
      ['DELETE *', []],
    ]) {
      assert.deepEqual(pathsOf(mock.requests(filter)), paths)
    }
  })

  it('read a path under baseUrl as handlers do, and in full too', async (t) => {
    const options = { baseUrl: `${API}/v1`, onUnhandledRequest: 'error' }
    const mock = startMocking(t, [http.get('/users', ok)], options)
    await textOf(`${API}/v1/users`)
    const counts = ['/users', '/v1/users', '/v2/users'].map((path) => mock.requests(path).length)
    assert.deepEqual(counts, [1, 1, 0])
  })

  it('that could never match throw, so that no test passes on a typo', (t) => {
    const mock = startMocking(t, [http.get('*', ok, { name: 'users' })])
    assert.throws(() => mock.requests('usres'), /Did you mean "users"/)
    assert.throws(() => mock.requests('GET users'), /A path starts with "\/"/)
    assert.throws(() => mock.requests('PSOT /users'), /Did you mean "POST"/)
    assert.throws(() => mock.requests('GET /users?page=2'), /Move it to the second argument/)
    assert.throws(() => mock.requests(http.get('*', ok)), /this mock does not have/)
    assert.throws(() => mock.requests({ query: {} }), /second argument/)
    for (const conditions of [
      { headers: { asymmetricMatch: () => true } },
      { headers: { '~standard': { validate: () => ({}) } } },
      { body: encode('a') },
      { body: new ArrayBuffer(1) },
    ]) {
      assert.throws(() => mock.requests('/users', conditions), /must be a plain/)
    }
    assert.throws(() => mock.requests('/users', { qeury: {} }), /Did you mean "query"/)
  })
})

describe('waitForRequest', () => {
  it('gives each complete entry once, oldest first, whether it came before or after', async (t) => {
    const mock = startMocking(t, [http.get('*', ok)])
    await textOf(`${API}/1`)
    const waits = [1, 2, 3].map(() => mock.waitForRequest('GET /:n'))
    await textOf(`${API}/2`)
    await textOf(`${API}/3`)
    assert.deepEqual(pathsOf(await Promise.all(waits)), ['/1', '/2', '/3'])
  })

  for (const [name, create] of Object.entries({
    fetch: () => fetch,
    'node:http': nodeHttpClient,
  })) {
    it(`waits for the real response, or the failure, of ${name}`, async (t) => {
      const real = await untilEnd(
        t,
        startRealServer(() => new Response('real', { status: 202 })),
      )
      const closed = await listen(net.createServer())
      await closed.close()
      const mock = startMocking(t, [http.all('*', passthrough)])
      void create()(real.origin, post({ a: 1 }))
      const { response } = await mock.waitForRequest('POST /', { body: { a: 1 } })
      assert.deepEqual([response.status, await response.text()], [202, 'real'])
      create()(closed.origin).catch(() => {})
      assert.equal((await mock.waitForRequest('GET /')).response, undefined)
    })
  }

  it('takes nothing from the next test if it was left waiting', async (t) => {
    const mock = startMocking(t, [http.get('*', ok)])
    const leftOver = mock.waitForRequest('/a')
    mock.reset()
    await textOf(`${API}/a`)
    await leftOver
    assert.deepEqual(pathsOf([await mock.waitForRequest('/a', { timeout: 0 })]), ['/a'])
  })

  it('says so if what it waited for was dropped meanwhile', async (t) => {
    const mock = startMocking(t, [http.get('*', ok)], { journal: { maxEntries: 1 } })
    const waiting = assert.rejects(mock.waitForRequest('/a', { timeout: 0 }), INCOMPLETE)
    await Promise.all([textOf(`${API}/a`), textOf(`${API}/b`), waiting])
  })

  it('lists what did arrive when it times out, even under a fake clock', async (t) => {
    const mock = startMocking(t, [http.all('*', ok)])
    await textOf(`${API}/other?token=hunter2`)
    await textOf(`${API}/users`, post({ age: 3 }))
    t.mock.timers.enable({ apis: ['setTimeout'] })
    const error = await mock
      .waitForRequest('POST /users', { body: { age: 4 }, timeout: 1 })
      .catch((it) => it)
    assert.equal(error.code, 'ERR_STANDIN_TIMEOUT')
    assert.match(
      error.message,
      /for POST \/users.*\n.*GET https:\/\/api.test\/other.*\n.*POST https:\/\/api.test\/users.*body.age.*3.*4/,
    )
    assert.doesNotMatch(error.message, /hunter2/)
  })
})

describe('idle', () => {
  it('waits for a chain of requests, through any client', async (t) => {
    const mock = startMocking(t, [http.get('*', () => delay(2).then(ok))])
    let done = false
    void (async () => {
      for (const send of [nodeHttpClient(), savedFetch, fetch]) await (await send(API)).json()
      done = true
    })()
    await mock.idle()
    assert.equal(done, true)
  })

  it('does not wait for the rest of an upload that was aborted', async (t) => {
    const aborter = new AbortController()
    const mock = startMocking(t, [http.post('*', () => (aborter.abort(), delay('infinite')))])
    const body = new ReadableStream({ start: (controller) => controller.enqueue(encode('a')) })
    const sending = fetch(API, { method: 'POST', body, duplex: 'half', signal: aborter.signal })
    await assert.rejects(sending)
    await mock.idle()
    assert.equal((await mock.waitForRequest()).outcome, 'aborted')
  })

  it('does not wait for an upload that its client dropped after the response', async (t) => {
    const mock = startMocking(t, [http.post('*', ok)])
    const request = nodeHttp.request('http://api.test', { method: 'POST' })
    request.write('a')
    const [response] = await once(request, 'response')
    await response.toArray()
    request.destroy()
    await mock.idle()
    await assert.rejects(mock.requests()[0].request.text(), INCOMPLETE)
  })

  it('names what is still in flight, and does not wait for what a client gave up', async (t) => {
    const mock = startMocking(t, [http.get('*', () => delay('infinite'))])
    const aborter = new AbortController()
    for (const send of [fetch, nodeHttpClient()])
      send(`${API}/slow`, { signal: aborter.signal }).catch(() => {})
    await assert.rejects(
      mock.idle({ timeout: 5 }),
      /Still in flight:\n  GET https:\/\/api.test\/slow/,
    )
    const idle = mock.idle()
    aborter.abort()
    await idle
  })
})

describe('limits', () => {
  it('are 1,000 entries unless set', async (t) => {
    const mock = startMocking(t, [http.get('*', ok)])
    for (let n = 0; n < 1000; n++) await fetch(`${API}/${n}`)
    assert.equal(mock.requests().length, 1000)
    await fetch(`${API}/last`)
    assert.throws(() => mock.requests(), INCOMPLETE)
    assert.deepEqual(pathsOf(mock.requests(undefined, { partial: true })).slice(0, 1), ['/1'])
  })

  it('make only those queries throw that a dropped entry could have matched', async (t) => {
    const handlers = [http.get('*/old', ok, { name: 'old' }), http.get('*', ok, { name: 'new' })]
    const mock = startMocking(t, handlers, { journal: { maxEntries: 2 } })
    for (const path of ['old', 'new', 'new']) await fetch(`${API}/${path}`)
    for (const filter of ['/old', 'old', handlers[0], 'GET *'])
      assert.throws(() => mock.requests(filter), INCOMPLETE)
    await assert.rejects(mock.waitForRequest('/old'), INCOMPLETE)
    for (const filter of ['/new', 'new']) assert.equal(mock.requests(filter).length, 2)
    mock.reset()
    assert.deepEqual(mock.requests('/old'), [])
  })

  it('remember the handler of an entry that was dropped before it matched', async (t) => {
    const handlers = ['a', 'b'].map((name) => http.post('*', ok, { name, body: { name } }))
    const mock = startMocking(t, handlers, { journal: { maxEntries: 1 } })
    await textOf(API, post({ name: 'a' }))
    await Promise.all(['b', 'a'].map((name) => textOf(API, post({ name }))))
    assert.throws(() => mock.requests('b'), INCOMPLETE)
  })

  it('remember a handler that matched after its client had left and its entry was dropped', async (t) => {
    const [reached, mayGoOn, matched] = [deferred(), deferred(), deferred()]
    const handlers = [
      http.get('*/slow', () => (reached.resolve(), mayGoOn)),
      http.get('*/slow', () => (matched.resolve(), ok()), { name: 'late' }),
      http.get('*/next', ok),
    ]
    const mock = startMocking(t, handlers, { journal: { maxEntries: 1 } })
    const client = new AbortController()
    const left = assert.rejects(fetch(`${API}/slow`, { signal: client.signal }))
    await reached
    client.abort()
    await left
    await textOf(`${API}/next`)
    mayGoOn.resolve()
    await matched
    assert.throws(() => mock.requests('late'), INCOMPLETE)
  })

  it('do not trouble a test that waits for each request in turn', async (t) => {
    const mock = startMocking(t, [http.get('*', ok)], { journal: { maxEntries: 2 } })
    for (let n = 0; n < 5; n++) {
      await fetch(`${API}/poll?n=${n}`)
      assert.equal((await mock.waitForRequest('/poll')).request.url, `${API}/poll?n=${n}`)
    }
  })

  it('count the bytes of request bodies, whole responses and streams', async (t) => {
    const big = 'x'.repeat(600)
    const handlers = [
      http.get('*/whole', () => HttpResponse.text(big)),
      http.get('*/stream', () => new Response(big)),
      http.post('*', ok),
    ]
    const mock = startMocking(t, handlers, { journal: { maxBytes: 1000 } })
    for (const [path, init] of [
      ['/whole'],
      ['/stream'],
      ['/post', { method: 'POST', body: encode(big) }],
      ['/whole'],
    ]) {
      await textOf(API + path, init)
      assert.deepEqual(pathsOf(mock.requests(undefined, { partial: true })), [path])
    }
  })

  it('leave out a body that is too large, and say so', async (t) => {
    const body = new Uint8Array(17 * 2 ** 20)
    const mock = startMocking(t, [
      http.post('*', async ({ request }) =>
        HttpResponse.json((await request.arrayBuffer()).byteLength),
      ),
    ])
    assert.equal(await textOf(API, { method: 'POST', body }), String(body.length))
    await mock.idle()
    await assert.rejects(mock.requests()[0].request.text(), INCOMPLETE)
    assert.throws(() => mock.requests('/', { body: {} }), INCOMPLETE)
  })

  it('read a form that the client has encoded by itself', async (t) => {
    const mock = startMocking(t, [http.post('*', () => new Response())])
    const form = new FormData()
    form.append('name', 'Ada')
    const encoded = new Response(form)
    const [headers, text] = [encoded.headers, await encoded.text()]
    for (const body of [text, Buffer.from(text)])
      await fetch(API, { method: 'POST', headers, body })
    await mock.idle()
    assert.equal(mock.requests('/', { body: { name: 'Ada' } }).length, 2)
  })

  it('let go of a streamed response that is too large, though nobody reads it', async (t) => {
    const body = new Uint8Array(17 * 2 ** 20)
    const mock = startMocking(t, [http.get('*', () => new Response(ReadableStream.from([body])))])
    const response = await fetch(API)
    await mock.idle()
    await assert.rejects(mock.requests()[0].response.text(), INCOMPLETE)
    assert.equal((await response.arrayBuffer()).byteLength, body.length)
  })

  it('can switch the journal off, which leaves verify() and idle() working', async (t) => {
    const mock = startMocking(t, [], { journal: false, onUnhandledRequest: 'error' })
    await assert.rejects(fetch(API))
    await mock.idle()
    assert.throws(() => mock.requests(), /The journal is off/)
    assert.throws(() => mock.verify(), /No handler matched/)
  })
})

describe('streams', () => {
  it('are not stalled or drained: an endless response is pulled as the client reads', async (t) => {
    let pulled = 0
    const cancelled = deferred()
    const source = {
      pull: (controller) => controller.enqueue(encode(String(++pulled))),
      cancel: cancelled.resolve,
    }
    const mock = startMocking(t, [http.get('*', () => new Response(new ReadableStream(source)))])
    const reader = (await fetch(API)).body.getReader()
    await reader.read()
    await mock.idle()
    assert.ok(pulled < 5)
    await reader.cancel()
    await cancelled
    assert.match(await mock.requests()[0].response.text(), /^12/)
  })

  it('an upload that never ends does not hold the response back', async (t) => {
    const mock = startMocking(t, [http.post('*', ok)])
    const request = nodeHttp.request('http://api.test', { method: 'POST' })
    request.write('{"a":')
    await (await once(request, 'response'))[0].toArray()
    assert.throws(() => mock.requests('/', { body: { a: 1 } }), /still arriving/)
    request.end('1}')
    await mock.waitForRequest('/', { body: { a: 1 } })
  })

  for (const type of ['text/event-stream', 'text/plain']) {
    it(`cancelling a real, endless ${type} closes its connection`, async (t) => {
      const cancelled = deferred()
      const source = {
        start: (controller) => controller.enqueue(encode('a')),
        cancel: cancelled.resolve,
      }
      const real = await untilEnd(
        t,
        startRealServer(
          () => new Response(new ReadableStream(source), { headers: { 'content-type': type } }),
        ),
      )
      startMocking(t, [http.get('*', passthrough)])
      const reader = (await fetch(real.origin)).body.getReader()
      await reader.read()
      await reader.cancel()
      await cancelled
    })
  }
})
