import assert from 'node:assert/strict'
import { once } from 'node:events'
import { describe, it } from 'node:test'
import { deferred, startMocking, untilEnd } from '../../support/mocking.js'
import { nodeHttpClient } from '../../support/node-clients.js'
import { startRealServer } from '../../support/real-server.js'
import { delay, http, HttpResponse, passthrough, ws } from '../../support/standin.js'

const API = 'https://api.test'
const say = (path, text, options) => http.get(`*${path}`, () => HttpResponse.text(text), options)
const get = async (path) => (await fetch(API + path)).text()
const swallow = (url) =>
  fetch(url).then(
    (response) => response.text(),
    () => {},
  )
const FAILED = { code: 'ERR_STANDIN_VERIFICATION' }

describe('verify()', () => {
  const strategies = [
    ['error', 'error', true],
    ['warn', 'warn', true],
    ['bypass', 'bypass', false],
    ['a callback that warns', (_, print) => print.warning(), true],
    ['a callback that accepts', () => {}, false],
  ]
  for (const [name, onUnhandledRequest, fails] of strategies) {
    it(`${fails ? 'throws' : 'passes'} after a swallowed miss under ${name}`, async (t) => {
      t.mock.method(console, 'warn', () => {})
      const real = await untilEnd(
        t,
        startRealServer(() => new Response()),
      )
      const mock = startMocking(t, [http.get('*/open', passthrough)], { onUnhandledRequest })
      await swallow(`${real.origin}/open`)
      mock.verify()
      await swallow(`${real.origin}/users.json`)
      if (fails) assert.throws(() => mock.verify(), /No handler matched GET .*users.json/)
      else mock.verify()
    })
  }

  it("throws with a resolver's own error, as often as it is asked", async (t) => {
    const bug = new Error('expected 1 to be 2')
    const mock = startMocking(t, [http.get('*', () => Promise.reject(bug))])
    await get('/')
    assert.throws(() => mock.verify(), {
      ...FAILED,
      cause: bug,
      message: /declared at .*scope.test.js[^]*expected 1 to be 2/,
    })
    assert.throws(() => mock.verify(), FAILED)
    mock.resetHandlers()
    mock.verify()
  })

  it('throws for a request that a catch-all let out by returning nothing', async (t) => {
    const real = await untilEnd(
      t,
      startRealServer(() => new Response()),
    )
    const mock = startMocking(t, [http.all('*', () => {})])
    await swallow(real.origin)
    assert.throws(() => mock.verify(), /returned nothing, so it went to the real network/)
  })

  it('throws for an unhandled WebSocket', async (t) => {
    const mock = startMocking(t, [
      ws.link('wss://other.test').addEventListener('connection', () => {}),
    ])
    await once(new WebSocket('wss://api.test'), 'close')
    assert.throws(() => mock.verify(), /WebSocket connection to wss:\/\/api.test/)
    assert.equal(mock.requests()[0].outcome, 'unhandled')
  })

  it('remembers a miss that the journal has dropped', async (t) => {
    const mock = startMocking(t, [say('/a', '')], {
      onUnhandledRequest: 'error',
      journal: { maxEntries: 1 },
    })
    await swallow(`${API}/missing`)
    await get('/a')
    assert.throws(() => mock.verify(), /missing/)
  })

  it('lists unused handlers when asked, counting one that is still at work as used', async (t) => {
    const mock = startMocking(t, [
      say('/a', ''),
      say('/b', ''),
      http.get('*/slow', () => delay('infinite')),
    ])
    await get('/a')
    void swallow(`${API}/slow`)
    mock.verify()
    assert.throws(
      () => mock.verify({ unused: true }),
      ({ message }) => /\*\/b.*never used/.test(message) && !/\*\/(a|slow)/.test(message),
    )
    await mock.boundary(get)('/b')
    mock.verify({ unused: true })
  })

  it('does not count a use from before resetHandlers()', async (t) => {
    const mock = startMocking(t, [say('/a', 'a')])
    await get('/a')
    mock.resetHandlers()
    assert.throws(() => mock.verify({ unused: true }), /was never used/)
  })

  it('counts a miss in a boundary outside it too, unless the boundary has dealt with it', async (t) => {
    const mock = startMocking(t)
    await mock.boundary(async () => {
      await swallow(`${API}/expected`)
      assert.throws(() => mock.verify(), FAILED)
    })()
    mock.verify()
    await mock.boundary(swallow)(`${API}/unnoticed`)
    assert.throws(() => mock.verify(), /unnoticed/)
    mock.boundary(() => mock.verify())()
  })
})

describe('reset()', () => {
  it('goes back to the start', async (t) => {
    const first = say('/a', 'once', { once: true })
    const mock = startMocking(t, [
      first,
      say('/a', 'default'),
      http.get('*/login', () => new HttpResponse(null, { headers: { 'set-cookie': 'id=1' } })),
      http.get('*/me', ({ cookies }) => HttpResponse.json(cookies)),
    ])
    mock.scenarios({ other: say('/a', 'scenario') })
    await get('/a')
    await get('/login')
    mock.resetHandlers(say('/a', 'replaced'))
    mock.scenario('other')
    mock.use(say('/a', 'used'))
    await swallow(`${API}/missing`)

    mock.reset()
    mock.verify()
    assert.deepEqual([mock.requests(), mock.scenario(), first.isUsed], [[], undefined, false])
    assert.deepEqual(
      [await get('/a'), await get('/a'), await get('/me')],
      ['once', 'default', '{}'],
    )
    mock.scenario('other')
    assert.equal(await get('/a'), 'scenario')
  })

  for (const [name, create] of Object.entries({
    fetch: () => fetch,
    'node:http': nodeHttpClient,
  })) {
    it(`aborts a pending request of ${name}, with its signal, timer and clean-ups`, async (t) => {
      const [waiting, finalized] = [deferred(), deferred()]
      let isResumed = false
      const mock = startMocking(t, [
        http.post('*', async ({ request, finalize }) => {
          finalize(finalized.resolve)
          await request.text()
          const waited = delay(60_000)
          waiting.resolve(request.signal)
          await waited
          isResumed = true
        }),
      ])
      t.mock.timers.enable({ apis: ['setTimeout'] })
      const pending = create()(API, { method: 'POST', body: 'a' })
      const signal = await waiting
      const ownDelay = delay(60_000)

      mock.reset()
      await assert.rejects(pending, { name: 'AbortError', code: 'ERR_STANDIN_RESET' })
      assert.equal(signal.aborted, true)
      await finalized
      t.mock.timers.tick(60_000)
      await ownDelay
      await mock.idle()
      assert.equal(isResumed, false)
    })
  }

  it('keeps what a late resolver does out of the next test', async (t) => {
    const late = [deferred(), deferred(), deferred()]
    const mock = startMocking(t, [
      http.get('*/late/:n', async ({ params }) => (await late[params.n])()),
      http.get('*/me', ({ cookies }) => HttpResponse.json(cookies)),
    ])
    const pending = late.map((_, n) => swallow(`${API}/late/${n}`))
    mock.reset()
    late[0].resolve(() => new HttpResponse(null, { headers: { 'set-cookie': 'id=1; Path=/' } }))
    late[1].resolve(() => assert.fail('late'))
    late[2].resolve(() => {})
    await Promise.all([...pending, mock.idle()])
    mock.verify()
    assert.deepEqual([mock.requests(), await get('/me')], [[], '{}'])
  })

  it('keeps a late throw of onUnhandledRequest out of the next test', async (t) => {
    const [called, resume] = [deferred(), deferred()]
    const onUnhandledRequest = async () => {
      called.resolve()
      await resume
      throw new Error('late')
    }
    const mock = startMocking(t, [], { onUnhandledRequest })
    const thrown = deferred()
    mock.events.on('unhandledException', thrown.resolve)
    const pending = swallow(API)
    await called
    mock.reset()
    resume.resolve()
    await Promise.all([pending, thrown])
    mock.verify()
  })

  it('breaks off an open stream, and leaves a finished response readable', async (t) => {
    const cancelled = deferred()
    const mock = startMocking(t, [
      http.get('*/open', () => new Response(new ReadableStream({ cancel: cancelled.resolve }))),
      http.get('*/done', () => new Response('done')),
    ])
    const [open, done] = [await fetch(`${API}/open`), await fetch(`${API}/done`)]
    await mock.idle()
    mock.reset()
    await cancelled
    await assert.rejects(open.text(), { name: 'AbortError' })
    assert.equal(await done.text(), 'done')
  })

  for (const journal of [true, false]) {
    it(`closes its own WebSocket connections, with journal: ${journal}`, async (t) => {
      const echo = ws.link('wss://api.test').addEventListener('connection', ({ client }) => {
        client.addEventListener('message', ({ data }) => client.send(data))
      })
      const mock = startMocking(t, [echo], { journal, onUnhandledRequest: 'error' })
      const connect = () => new WebSocket('wss://api.test')
      const [own, other] = [connect(), mock.boundary(connect)()]
      await Promise.all([once(own, 'open'), once(other, 'open')])
      const closed = once(own, 'close', { signal: AbortSignal.timeout(4000) })
      mock.reset()
      const [{ code, reason }] = await closed
      assert.deepEqual([code, reason], [1000, 'The mocks were reset.'])
      other.send('still here')
      assert.equal((await once(other, 'message'))[0].data, 'still here')
      other.close()
    })
  }

  it('touches only its own scope', async (t) => {
    const release = deferred()
    const mock = startMocking(t, [http.get('*', () => release)])
    const outer = get('/')
    mock.boundary(() => mock.reset())()
    release.resolve(new Response('outer'))
    assert.equal(await outer, 'outer')
  })
})

describe('scenarios', () => {
  function start(t) {
    const mock = startMocking(t, [say('/a', 'default a'), say('/b', 'default b')])
    const plain = { method: 'get', endpoint: '*/b', handler: () => new Response('outage b') }
    mock.scenarios({ empty: [say('/a', 'empty a')], outage: [[[plain]], [say('/a', 'outage a')]] })
    return mock
  }
  const both = async () => [await get('/a'), await get('/b')]

  it('lie over the defaults, one at a time, and under use()', async (t) => {
    const mock = start(t)
    mock.scenario('outage')
    assert.deepEqual(await both(), ['outage a', 'outage b'])
    mock.use(say('/a', 'used'))
    mock.scenario('empty')
    assert.deepEqual(await both(), ['used', 'default b'])
    mock.resetHandlers()
    assert.deepEqual([mock.scenario(), await get('/a')], ['empty', 'empty a'])
    mock.scenario(null)
    assert.deepEqual(await both(), ['default a', 'default b'])
  })

  it('belong to the scope', async (t) => {
    const mock = start(t)
    mock.scenario('outage')
    await mock.boundary(async () => {
      mock.scenario('empty')
      assert.deepEqual(await both(), ['empty a', 'default b'])
    })()
    assert.equal(await get('/a'), 'outage a')
  })

  it('refuse an unknown name or a bad list, and stay as they were', async (t) => {
    const mock = start(t)
    mock.scenario('empty')
    assert.throws(() => mock.scenario('outgae'), /Did you mean "outage"/)
    assert.throws(() => mock.scenario('constructor'), /choose from: empty, outage/)
    assert.throws(() => mock.scenarios({ empty: [undefined] }), /takes handlers, but got undefined/)
    assert.throws(() => mock.scenarios([]), /takes an object/)
    assert.equal(await get('/a'), 'empty a')
  })
})

it('a plain object is a handler wherever one is taken', async (t) => {
  const plain = {
    method: 'all',
    endpoint: '*/users/:id',
    handler: ({ params }) => new Response(params.id),
  }
  const mock = startMocking(t, [plain])
  assert.equal(await get('/users/7'), '7')
  assert.equal(mock.requests(plain).length, 1)
  assert.throws(() => mock.use([plain]), /Spread it/)
})
