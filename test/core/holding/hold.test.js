import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import nodeHttp from 'node:http'
import { it } from 'node:test'
import { promisify } from 'node:util'
import { graphql, http, HttpResponse, passthrough } from 'standin'
import { testsInChromium } from '../../support/mocked-page.js'
import { startMocking, untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'

const ORDERS = 'https://api.test/orders'
const echo = http.post(ORDERS, async ({ request }) => HttpResponse.text(await request.text()), {
  name: 'order',
})
const post = (body, init) => fetch(ORDERS, { method: 'POST', body, ...init })

const CLIENTS = {
  'a plain fetch': async (body) => (await post(body)).text(),
  'a fetch that is not plain': async (body) => (await post(new Blob([body]))).text(),
  'node:http': (body) =>
    new Promise((resolve, reject) => {
      const onResponse = async (response) => resolve(String(await response.toArray()))
      nodeHttp
        .request(ORDERS.replace('https', 'http'), { method: 'POST' }, onResponse)
        .on('error', reject)
        .end(body)
    }),
}

for (const [name, send] of Object.entries(CLIENTS)) {
  it(`${name} has its answer when a call's method resolves, in any order`, async (t) => {
    const mock = startMocking(t, [http.post('*/orders', echo.resolver)])
    const gate = mock.hold('POST /orders')
    const answers = []
    const calls = []
    for (const body of ['a', 'b', 'c']) {
      void send(body)
        .catch(() => 'failed')
        .then((text) => answers.push(text))
      calls.push(await gate.next())
    }
    assert.equal(await calls[0].request.text(), 'a')
    await calls[2].respond(HttpResponse.text('by hand'))
    assert.deepEqual(answers, ['by hand'])
    await calls[0].release()
    await calls[1].fail('reset')
    assert.deepEqual(answers, ['by hand', 'a', 'failed'])
    assert.deepEqual(
      mock.requests().map((it) => it.outcome),
      ['mocked', 'failed', 'mocked'],
    )
    assert.throws(() => calls[0].fail(), /has left its gate already/)
    mock.verify()
  })
}

it('selects by conditions, by a handler and by its name', async (t) => {
  const user = graphql.query('User', () => HttpResponse.json({ data: {} }))
  const mock = startMocking(t, [echo, user, graphql.query('Other', () => HttpResponse.json({}))])
  const ask = (name) =>
    post(JSON.stringify({ query: `query ${name} { id }` }), {
      headers: { 'content-type': 'application/json' },
    })
  for (const [gate, passes, held] of [
    [() => mock.hold('POST /orders', { body: 'b' }), () => post('a'), () => post('b')],
    [() => mock.hold(user), () => ask('Other'), () => ask('User')],
    [() => mock.hold('order'), () => fetch(ORDERS).catch(() => {}), () => post('a')],
  ]) {
    const opened = gate()
    await passes()
    const pending = held()
    assert.equal((await opened.next()).aborted, false)
    await opened.open()
    assert.equal((await pending).status, 200)
    await held()
  }
  assert.throws(() => mock.hold('ordr'), /Did you mean "order"/)
  assert.throws(() => mock.hold('POST /orders', { status: 1 }), /hold\(\)/)
})

it('shows an abort, which no handler sees and verify() lets be', async (t) => {
  const mock = startMocking(t, [echo])
  const [gate, aborter] = [mock.hold(), new AbortController()]
  const failed = assert.rejects(post('a', { signal: aborter.signal }), { name: 'AbortError' })
  const call = await gate.next()
  aborter.abort()
  await Promise.all([failed, call.release()])
  assert.deepEqual(
    [call.aborted, call.request.signal.aborted, mock.requests()[0].handler],
    [true, true, undefined],
  )
  assert.equal(mock.requests()[0].outcome, 'aborted')
  mock.verify()
})

it('names what is held in idle() and verify(), until a reset aborts it and takes the gate away', async (t) => {
  const mock = startMocking(t, [echo])
  const gate = mock.hold('POST /orders')
  const failed = assert.rejects(post('a'), { code: 'ERR_STANDIN_RESET' })
  const call = await gate.next()
  await assert.rejects(mock.idle({ timeout: 5 }), /POST \S+orders \(pending\), which is held/)
  await assert.rejects(gate.next({ timeout: 5 }), /for POST \/orders to be held.*\n.*orders/)
  assert.throws(mock.verify, /POST \S+orders is still held/)
  mock.reset()
  await Promise.all([failed, call.release()])
  assert.equal(call.aborted, true)
  assert.equal(await (await post('b')).text(), 'b')
  await assert.rejects(gate.next({ timeout: 5 }), /opened or reset/)
})

it('holds in a boundary what was held outside, and not the other way round', async (t) => {
  const mock = startMocking(t, [echo])
  mock.boundary(() => mock.hold())()
  await post('passes')
  const gate = mock.hold()
  const inside = mock.boundary(() => post('held'))()
  await (await gate.next()).release()
  assert.equal(await (await inside).text(), 'held')
})

it('holds a request that then goes to the real server', async (t) => {
  const real = await untilEnd(
    t,
    startRealServer(() => new Response('real')),
  )
  const mock = startMocking(t, [http.get('*/other', passthrough)], { onUnhandledRequest: 'bypass' })
  const gate = mock.hold()
  const pending = fetch(new Request(real.origin))
  const call = await gate.next()
  assert.deepEqual(real.requests, [])
  await call.release()
  assert.equal(await (await pending).text(), 'real')
})

it('holds the request of a shared process, and one to a port only once', async (t) => {
  const mock = startMocking(t, [echo, http.get(ORDERS, () => HttpResponse.text(''))])
  const gate = mock.hold()
  const script = `fetch('${ORDERS}', { method: 'POST', body: 'a' }).then((it) => it.text()).then(console.log)`
  const child = promisify(execFile)(process.execPath, ['-e', script], await mock.share())
  await (await gate.next()).respond(HttpResponse.text('by hand'))
  assert.equal((await child).stdout, 'by hand\n')

  const missed = fetch(`${(await mock.serve()).url}/orders`, { method: 'PUT' })
  await (await gate.next()).release()
  assert.equal((await missed).ok, false)
})

testsInChromium()(
  'in a page, the app has its answer though another request is held',
  async (page) => {
    const seen = await page.evaluate(async () => {
      worker.use(http.get('/api/:name', ({ params }) => HttpResponse.text(params.name)))
      const gate = worker.hold('/api/*')
      const answers = []
      const calls = []
      for (const name of ['a', 'b']) {
        void fetch(`/api/${name}`).then(async (it) => answers.push(await it.text()))
        calls.push(await gate.next())
      }
      await calls[1].release()
      const first = [...answers]
      await gate.open()
      const explored = await worker.explore(
        async () => {
          const loads = ['a', 'b'].map((name) => fetch(`/api/${name}`))
          await Promise.all([...loads, worker.idle()])
        },
        { faults: false },
      )
      return [first, answers, explored]
    })
    assert.deepEqual(seen, [['b'], ['b', 'a'], { runs: 2, complete: true }])
  },
)

it('takes gates away at resetHandlers(), and fails a next() that is left waiting', async (t) => {
  const mock = startMocking(t, [echo])
  for (const reset of [mock.reset, mock.resetHandlers]) {
    const next = mock.hold('POST /orders').next()
    reset()
    await assert.rejects(next, /next\(\) was still waiting for POST \/orders/)
    assert.equal(await (await post('a')).text(), 'a')
  }
})

it('gives no test the call of an earlier one, at a gate that they share', async (t) => {
  const mock = startMocking(t, [echo])
  const gate = mock.hold()
  await mock.boundary(async () => {
    const failed = assert.rejects(post('old'))
    await assert.rejects(mock.idle({ timeout: 5 }))
    mock.reset()
    await failed
  })()
  const answer = post('new')
  assert.equal(await (await gate.next()).request.text(), 'new')
  await Promise.all([gate.open(), answer])
})

it('names a condition that throws', async (t) => {
  const mock = startMocking(t, [echo])
  mock.hold('POST /orders', { body: (body) => body.items.length })
  assert.equal((await post('{}')).status, 500)
  assert.throws(mock.verify, /A condition of hold\(\) threw on POST/)
})

it('answers an upload that has not ended', async (t) => {
  const mock = startMocking(t, [echo])
  const gate = mock.hold()
  const body = new ReadableStream({ start: (stream) => stream.enqueue(Uint8Array.of(1)) })
  let status
  void post(body, { duplex: 'half' }).then((it) => (status = it.status))
  await (await gate.next()).respond(new HttpResponse(null, { status: 413 }))
  assert.equal(status, 413)
  mock.reset()
})

it('idle() outlasts a timer that the app sets once it has its answer', async (t) => {
  const mock = startMocking(t, [echo])
  // Often, since a timer that is set too late may still fire in the same millisecond.
  for (const body of 'abcdefghijklmnopqrst') {
    const gate = mock.hold()
    let shown
    void post(body).then(async (response) => {
      const text = await response.text()
      // A render that takes a while, so that this timer is due later than one set before it.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2)
      setTimeout(() => (shown = text), 0)
    })
    await gate.next()
    void gate.open()
    await mock.idle()
    assert.equal(shown, body)
  }
})
