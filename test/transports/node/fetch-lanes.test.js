// A call that is not plain runs the real `fetch`. Handlers and tests must not notice the difference.
import assert from 'node:assert/strict'
import channels from 'node:diagnostics_channel'
import net from 'node:net'
import { describe, it } from 'node:test'
import { delay, http, HttpResponse, passthrough } from 'standin'
import {
  assertUnchanged,
  deferred,
  networkUseOf,
  startMocking,
  untilEnd,
} from '../../support/mocking.js'
import { listen, startRealServer } from '../../support/real-server.js'
import { chooser, seedsUpTo } from '../../support/seeds.js'

const nodesFetch = globalThis.fetch
const hello = http.all('*/hello', () => HttpResponse.text('mocked'))
const textOf = async (pending) => (await pending).text()
const LANES = {
  plain: (url, init) => fetch(url, init),
  full: (url, init) => fetch(new Request(url, init)),
}

function replaceFetch(t, replacement) {
  globalThis.fetch = replacement
  return () => t.after(() => (globalThis.fetch = nodesFetch))
}

for (const [lane, send] of Object.entries(LANES)) {
  describe(`a ${lane} call`, () => {
    it('gives the resolver the request that the caller made', async (t) => {
      const describeRequest = async (request) => {
        const { url, method, credentials, cache, redirect, headers } = request
        return [url, method, credentials, cache, redirect, [...headers], await request.text()]
      }
      startMocking(t, [
        http.all('*', async ({ request }) => HttpResponse.json(await describeRequest(request))),
      ])
      const url = 'https://api.test/a?b#c'
      for (const init of [
        undefined,
        {
          method: 'POST',
          body: 'sent',
          credentials: 'include',
          cache: 'no-store',
          redirect: 'manual',
        },
        { method: 'PUT', headers: new Headers({ 'X-B': '1', a: '2' }), body: Buffer.from('é') },
        { headers: { accept: '*/*', 'user-agent': 'node' } },
        { headers: { host: 'other.test', 'sec-fetch-mode': 'navigate' } },
      ]) {
        assert.deepEqual(
          await (await send(url, init)).json(),
          await describeRequest(new Request(url, init)),
        )
      }
    })

    it("rejects with the mock's own errors", async (t) => {
      startMocking(t, [http.get('*/error', () => HttpResponse.error())])
      await assert.rejects(send('https://api.test/error'), {
        name: 'TypeError',
        message: 'Failed to fetch',
      })
      await assert.rejects(send('https://api.test/miss'), { code: 'ERR_STANDIN_UNHANDLED_REQUEST' })
    })

    it('is mocked on a port that fetch blocks', async (t) => {
      startMocking(t, [hello, http.get('*/old', () => HttpResponse.redirect('/hello'))])
      assert.equal(await textOf(send('http://api.test:6000/old')), 'mocked')
    })

    it('is mocked to its end if close() follows at once', async (t) => {
      const server = startMocking(t, [
        hello,
        http.post('*/old', () => HttpResponse.redirect('/hello', 307)),
      ])
      const use = await networkUseOf(async () => {
        const pending = send('https://api.test/old', { method: 'POST', body: 'sent' })
        server.close()
        assert.equal(await textOf(pending), 'mocked')
      })
      assert.deepEqual(use, [])
    })

    it('meets the handlers that there were when it was made', async (t) => {
      const server = startMocking(t)
      const post = () => send('https://api.test/hello', { method: 'POST', body: 'sent' })
      server.use(hello)
      const beforeUse = post()
      server.use(http.all('*', () => HttpResponse.text('later')))
      const beforeResetHandlers = post()
      server.resetHandlers()
      assert.deepEqual(
        [await textOf(beforeUse), await textOf(beforeResetHandlers)],
        ['mocked', 'later'],
      )
    })

    it('is aborted by a reset() that follows at once', async (t) => {
      const server = startMocking(t, [http.post('*', () => delay('infinite'))])
      const pending = send('https://api.test', { method: 'POST', body: 'sent' })
      server.reset()
      await assert.rejects(pending, { code: 'ERR_STANDIN_RESET' })
      assert.deepEqual(server.requests(), [])
    })

    it('is waited for by idle()', async (t) => {
      const server = startMocking(t, [http.post('*', () => delay(1).then(() => new Response()))])
      for (let round = 1; round <= 3; round++) {
        const pending = send('https://api.test', { method: 'POST', body: 'sent' })
        await server.idle()
        assert.equal(server.requests().filter(({ outcome }) => outcome === 'mocked').length, round)
        await textOf(pending)
      }
    })

    it('lends nothing to a request that its resolver makes', async (t) => {
      startMocking(t, [
        http.get('*/outer', () => nodesFetch('https://api.test/inner')),
        http.get('*/inner', ({ request }) => HttpResponse.text(request.credentials)),
      ])
      assert.equal(
        await textOf(send('https://api.test/outer', { credentials: 'omit' })),
        'same-origin',
      )
    })

    it('that passes through is in the journal with both bodies', async (t) => {
      const real = await untilEnd(
        t,
        startRealServer(async (request) => new Response(`${await request.text()}!`)),
      )
      const server = startMocking(t, [], { onUnhandledRequest: 'bypass' })
      assert.equal(await textOf(send(real.origin, { method: 'POST', body: 'sent' })), 'sent!')
      const { request, response } = await server.waitForRequest()
      assert.deepEqual([await request.text(), await response.text()], ['sent', 'sent!'])
    })

    it('that passes through to a closed port is still a miss', async (t) => {
      const closed = await listen(net.createServer())
      await closed.close()
      t.mock.method(console, 'warn', () => {})
      const server = startMocking(t, [], { onUnhandledRequest: 'warn' })
      await assert.rejects(send(closed.origin), ({ cause }) => cause.code === 'ECONNREFUSED')
      await server.idle()
      assert.throws(() => server.verify(), /No handler matched GET/)
    })

    it('stops a real download when its body is cancelled, whoever watches', async (t) => {
      const cancelled = deferred()
      const start = (controller) => controller.enqueue(Uint8Array.of(1))
      const real = await untilEnd(
        t,
        startRealServer(
          () => new Response(new ReadableStream({ start, cancel: cancelled.resolve })),
        ),
      )
      const server = startMocking(t, [http.get('*', passthrough)])
      server.events.on('response:bypass', ({ response }) => response.text().catch(() => {}))
      await (await send(real.origin)).body.cancel()
      await cancelled
    })
  })
}

it('Headers and bytes go out as they were when fetch was called, in their case and order', async (t) => {
  const echo = (socket) => {
    let sent = ''
    socket.on('data', (bytes) => {
      if ((sent += bytes).endsWith('sent')) socket.end(`HTTP/1.0 200 OK\r\n\r\n${sent}`)
    })
  }
  const real = await untilEnd(t, listen(net.createServer(echo)))
  await assertUnchanged(t, () => {
    const [headers, body] = [new Headers({ 'X-Zebra': '1', aPe: '2' }), Buffer.from('sent')]
    headers.append('x-zebra', '3')
    const pending = fetch(real.origin, { method: 'POST', headers, body })
    headers.set('aPe', 'later')
    body.fill(0)
    return textOf(pending)
  })
})

it('options that a call inherits count as its own', async (t) => {
  const real = await untilEnd(
    t,
    startRealServer(async (request) => new Response(`${request.method} ${await request.text()}`)),
  )
  const defaults = Object.assign(Object.create(null), { method: 'POST', body: 'sent' })
  await assertUnchanged(t, () => textOf(fetch(real.origin, Object.create(defaults))))
})

it('options and headers that are not enumerable count as they do without standin', async (t) => {
  const real = await untilEnd(
    t,
    startRealServer(({ method, headers }) => new Response(`${method} ${headers.get('x-hidden')}`)),
  )
  const hidden = (name, value) => Object.defineProperty({}, name, { value })
  await assertUnchanged(t, async () => [
    await textOf(fetch(real.origin, hidden('method', 'POST'))),
    await textOf(fetch(real.origin, { headers: hidden('x-hidden', 'yes') })),
    fetch.length,
  ])
})

it('a call with Headers and bytes is plain, and so needs no connection in memory', async (t) => {
  startMocking(t, [hello])
  const writes = t.mock.method(net.Socket.prototype, 'cork').mock
  const init = { method: 'POST', headers: new Headers({ a: 'b' }), body: Uint8Array.of(1) }
  assert.equal(await textOf(LANES.plain('https://api.test/hello', init)), 'mocked')
  assert.equal(writes.callCount(), 0)
  await textOf(LANES.full('https://api.test/hello', init))
  assert.notEqual(writes.callCount(), 0)
  await assert.rejects(
    fetch('https://api.test/hello', { ...init, method: 'GET' }),
    /cannot have body/,
  )
})

it('calls that follow each other reuse their connections, as with a real server', async (t) => {
  startMocking(t, [hello])
  const onConnected = t.mock.fn()
  channels.subscribe('undici:client:connected', onConnected)
  t.after(() => channels.unsubscribe('undici:client:connected', onConnected))
  for (let call = 0; call < 10; call++) await textOf(LANES.full('https://reuse.test/hello'))
  assert.ok([1, 2].includes(onConnected.mock.callCount()), `${onConnected.mock.callCount()}`)
})

it('the journal has the whole of a form that the resolver never read', async (t) => {
  const server = startMocking(t, [hello])
  const body = new FormData()
  for (let part = 0; part < 200; part++) body.append('file', new Blob([new Uint8Array(50_000)]))
  await fetch('https://api.test/hello', { method: 'POST', body })
  assert.equal((await server.requests()[0].request.formData()).getAll('file').length, 200)
})

describe('a fetch that was there before listen()', () => {
  it('runs for mocks too, if it wraps the real one', async (t) => {
    const restore = replaceFetch(t, (url) => nodesFetch(url, { headers: { traceparent: 'abc' } }))
    startMocking(t, [http.get('*', ({ request }) => HttpResponse.json([...request.headers]))])
    restore()
    assert.deepEqual(await (await fetch('https://api.test')).json(), [['traceparent', 'abc']])
  })

  for (const [name, stub] of Object.entries({
    answers: async () => new Response('stub'),
    throws: () => assert.fail('No network in tests.'),
    'returns nothing': () => {},
  })) {
    it(`gives way to the handlers, if it is a stub that ${name}`, async (t) => {
      const restore = replaceFetch(t, stub)
      const { seen } = startMocking(t, [hello])
      restore()
      assert.equal(await textOf(fetch('https://api.test/hello')), 'mocked')
      await assert.rejects(fetch('https://api.test/miss'), {
        code: 'ERR_STANDIN_UNHANDLED_REQUEST',
      })
      assert.equal(seen.length, 2)
    })
  }

  it('is called once for a request that passes through to a stub', async (t) => {
    const stub = t.mock.fn(async () => new Response('stub'))
    const restore = replaceFetch(t, stub)
    startMocking(t, [http.get('*', passthrough)])
    restore()
    assert.equal(await textOf(fetch('https://api.test')), 'stub')
    assert.equal(stub.mock.callCount(), 1)
  })
})

it('spells a plain call’s URL as the URL parser does, whether or not it was parsed', async (t) => {
  startMocking(t, [http.get('*', () => HttpResponse.text(''))])
  for (const seed of seedsUpTo(400)) {
    const { pick, rarely } = chooser(seed)
    const host = rarely('API.test', 'xn--a.test', 'a.0x10', '0x7f.1', 'a..test', 'a-.test')
    const port = rarely(':80', ':443', ':0080', ':8080', ':65536', ':')
    const segment = () => rarely('/.', '/..', '/%2e', '/a b', '/é', '\\a') ?? pick('/', '/a~_-1')
    const tail = rarely('?', '?a=1&b', "?a='", '#', '?a#b', '\n')
    const url = [pick('http', 'https'), '://', host ?? 'a-1.test', port, segment(), segment(), tail]
    const text = url.join('')
    if (!URL.canParse(text)) await assert.rejects(fetch(text), TypeError, text)
    else assert.equal((await fetch(text)).url, new URL(text).href.split('#')[0], text)
  }
})
