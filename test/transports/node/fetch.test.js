import assert from 'node:assert/strict'
import { describe, it } from 'node:test'
import { brotliCompressSync, gzipSync } from 'node:zlib'
import { bypass, http, HttpResponse, passthrough } from 'standin'
import { networkUseOf, startMocking, untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'

const savedFetch = globalThis.fetch
const hello = http.get('*/hello', () => HttpResponse.text('mocked'))
const textOf = async (pending) => (await pending).text()
const serve = (t, respond = () => new Response('real')) => untilEnd(t, startRealServer(respond))

describe('however fetch is reached', () => {
  const wrap = (inner) => async (input, init) => (await undefined, inner(input, init))
  const ways = {
    'the global': {},
    'a saved reference': { afterListen: () => savedFetch },
    'wrapped before listen()': { beforeListen: () => (globalThis.fetch = wrap(fetch)) },
    'wrapped after listen()': { afterListen: () => (globalThis.fetch = wrap(fetch)) },
    'replaced after listen()': { afterListen: () => (globalThis.fetch = wrap(savedFetch)) },
  }
  for (const [name, { beforeListen, afterListen }] of Object.entries(ways)) {
    it(`${name}: mocked, passed through and refused, each seen once`, async (t) => {
      const real = await serve(t)
      beforeListen?.()
      const { seen } = startMocking(t, [hello, http.get('*/open', passthrough)])
      t.after(() => (globalThis.fetch = savedFetch))
      const send = afterListen?.() ?? fetch
      const mocked = async () =>
        assert.equal(await textOf(send('https://api.test/hello')), 'mocked')
      assert.deepEqual(await networkUseOf(mocked), [])
      assert.equal(await textOf(send(`${real.origin}/open`)), 'real')
      await assert.rejects(
        send(`${real.origin}/shut`),
        (error) => (error.cause ?? error).code === 'ERR_STANDIN_UNHANDLED_REQUEST',
      )
      assert.deepEqual(real.requests, ['GET /open'])
      assert.equal(seen.length, 3)
    })
  }

  it('catches a connection that was opened before listen()', async (t) => {
    const real = await serve(t)
    let connections = 0
    real.server.on('connection', () => connections++)
    // undici frees a connection only after the event loop has turned.
    const get = async (path) =>
      await textOf(savedFetch(real.origin + path)).finally(() => new Promise(setImmediate))
    await get('/warm')
    const server = startMocking(t, [hello, http.get('*/open', passthrough)])
    assert.deepEqual(
      [await get('/hello'), await get('/open'), await get('/hello')],
      ['mocked', 'real', 'mocked'],
    )
    assert.equal(connections, 1)
    server.close()
    assert.equal(await get('/hello'), 'real')
  })

  it('still sees the other requests that a wrapper makes while passing one through', async (t) => {
    const real = await serve(t)
    globalThis.fetch = async (url) => (
      await textOf(savedFetch(`${real.origin}/hello`)),
      savedFetch(url)
    )
    startMocking(t, [hello, http.get('*/open', passthrough)])
    t.after(() => (globalThis.fetch = savedFetch))
    await textOf(fetch(`${real.origin}/open`))
    assert.deepEqual(real.requests, ['GET /open'])
  })
})

describe('the response', () => {
  it('looks as one from the network does, and so does its clone', async (t) => {
    startMocking(t, [hello, http.get('*/old', () => HttpResponse.redirect('/hello'))])
    const response = await fetch('https://api.test/old#top')
    for (const each of [response.clone(), response]) {
      assert.ok(each instanceof Response)
      assert.deepEqual(
        [each.url, each.redirected, each.type],
        ['https://api.test/hello', true, 'basic'],
      )
      assert.equal(await Response.prototype.text.call(each), 'mocked')
    }
  })

  it('is decoded from Brotli, and from several codings', async (t) => {
    const headers = { 'content-encoding': 'gzip, br' }
    startMocking(t, [
      http.get('*', () => new Response(brotliCompressSync(gzipSync('text')), { headers })),
    ])
    assert.equal(await textOf(fetch('https://api.test')), 'text')
  })

  it('can be a real, compressed one that a handler hands on', async (t) => {
    const real = await serve(
      t,
      () => new Response(gzipSync('real'), { headers: { 'content-encoding': 'gzip' } }),
    )
    startMocking(t, [http.get('*', ({ request }) => fetch(bypass(request)))])
    assert.equal(await textOf(fetch(real.origin)), 'real')
    assert.equal(await textOf(savedFetch(real.origin)), 'real')
  })
})

describe('redirects', () => {
  const toSlash = ({ url }) =>
    url.endsWith('/') ? new Response('real') : Response.redirect(`${url}/`)

  it('drop credentials on the way to another origin', async (t) => {
    startMocking(t, [
      http.get('*/to/:host', ({ params }) => HttpResponse.redirect(`https://${params.host}/who`)),
      http.get('*/who', ({ request }) =>
        HttpResponse.text(String(request.headers.get('authorization'))),
      ),
    ])
    const init = { headers: { authorization: 'secret' } }
    assert.equal(await textOf(fetch('https://a.test/to/a.test', init)), 'secret')
    assert.equal(await textOf(fetch('https://a.test/to/b.test', init)), 'null')
    await assert.rejects(fetch('https://a.test/to/a.test', { redirect: 'error' }), TypeError)
  })

  it('from a real server lead to handlers', async (t) => {
    const real = await serve(t, () => Response.redirect('https://api.test/hello'))
    startMocking(t, [hello, http.get(real.origin, passthrough)])
    assert.equal(await textOf(fetch(real.origin)), 'mocked')
  })

  it('of a bypass() are not shown to the handler that made it', async (t) => {
    const real = await serve(t, toSlash)
    startMocking(t, [
      http.get('*/a', async ({ request }) =>
        HttpResponse.text(`${await textOf(fetch(bypass(request)))}!`),
      ),
    ])
    assert.equal(await textOf(fetch(`${real.origin}/a`)), 'real!')
  })
})

describe('the arguments', () => {
  it('are rejected as fetch rejects them', async (t) => {
    const outcomes = () =>
      Promise.all(
        [
          ['/relative'],
          ['https://user:secret@api.test/hello'],
          ['https://api.test/hello', { body: 'with GET' }],
          ['https://api.test/hello', { headers: { 'bad name': '1' } }],
          ['https://api.test/hello', { signal: AbortSignal.abort() }],
          ['data:,inline'],
        ].map((args) => textOf(fetch(...args)).catch(String)),
      )
    const expected = await outcomes()
    const { seen } = startMocking(t, [hello])
    assert.deepEqual(await outcomes(), expected)
    assert.deepEqual(seen, [])
  })

  it('may be a Request, whose body reaches the real server after a handler has read it', async (t) => {
    const real = await serve(
      t,
      async (request) =>
        new Response(`${request.headers.get('content-length')} ${await request.text()}`),
    )
    startMocking(t, [http.post('*', async ({ request }) => void (await request.text()))])
    assert.equal(
      await textOf(fetch(new Request(real.origin, { method: 'POST', body: 'sent' }))),
      '4 sent',
    )
  })

  it('may be a Request or another object in place of the options', async (t) => {
    const real = await serve(
      t,
      (request) => new Response(`${request.method} ${request.headers.get('x-tag')}`),
    )
    startMocking(t, [
      http.delete('*/mocked', ({ request }) => new Response(request.headers.get('x-tag'))),
      http.all('*', passthrough),
    ])
    const options = { method: 'DELETE', headers: { 'x-tag': 'kept' } }
    for (const init of [new Request('https://other.test', options), Object.create(options)]) {
      assert.equal(await textOf(fetch(`${real.origin}/mocked`, init)), 'kept')
      assert.equal(await textOf(fetch(real.origin, init)), 'DELETE kept')
    }
  })

  it('are read when fetch is called, not when a handler looks', async (t) => {
    startMocking(t, [
      http.post('*', () => {}),
      http.post('*', async ({ request }) => void (await request.text())),
      http.post(
        '*',
        async ({ request }) =>
          new Response(`${request.headers.get('x-tag')} ${await request.text()}`),
      ),
    ])
    const init = { method: 'POST', headers: { 'x-tag': 'first' }, body: 'first' }
    const pending = fetch('https://api.test', init)
    init.headers['x-tag'] = init.body = 'second'
    assert.equal(await textOf(pending), 'first first')
  })
})
