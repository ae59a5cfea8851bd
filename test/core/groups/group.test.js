import assert from 'node:assert/strict'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { describe, it } from 'node:test'
import {
  fault,
  getResponse,
  graphql,
  group,
  http,
  HttpHandler,
  HttpResponse,
  sse,
  ws,
} from 'standin'
import { createRouter } from 'standin/router'
import { ROUTE } from '../../../src/core/base/symbols.ts'
import { deferred, startMocking } from '../../support/mocking.js'

const baseUrl = 'https://api.test/v1'
const UNHANDLED = { code: 'ERR_STANDIN_UNHANDLED_REQUEST' }

const says = (path, answer, options) => http.all(path, () => HttpResponse.text(answer), options)
const get = (path, init) => fetch(baseUrl + path, init)
const text = async (path, init) => (await get(path, init)).text()
const stamp = (name) => async (_, next) => void (await next())?.headers.append('x-via', name)
const QUERY = {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ query: 'query Me { me }' }),
}

describe('baseUrl', () => {
  for (const [path, matched, missed] of [
    ['/users', '/v1/users', '/users'],
    ['users', '/v1/users', '/v1users'],
    ['./users/:id', '/v1/users/7', '/v2/users/7'],
    ['/', '/v1', '/v1/users'],
    ['*', '/v1/a/b', '/v10'],
    ['*', '/v1', '/'],
    ['*/users', '/v1/users', '/users'],
    ['*/users', '/v1/a/users', '/v1/ausers'],
    ['https://api.test/own', '/own', '/v1/own'],
  ]) {
    it(`puts ${path} at ${matched} and not at ${missed}`, async (t) => {
      startMocking(t, group({ baseUrl: `${baseUrl}/` }, says(path, 'hit')))
      assert.equal(await (await fetch(`https://api.test${matched}`)).text(), 'hit')
      await assert.rejects(fetch(`https://api.test${missed}`), UNHANDLED)
      await assert.rejects(fetch(`https://other.test${matched}`), UNHANDLED)
    })
  }

  it('nests, and takes lists and plain handlers', async (t) => {
    const plain = { method: 'get', endpoint: '/:id', handler: (it) => Response.json(it.params) }
    const server = startMocking(t)
    server.use(...group({ baseUrl }, [group({ baseUrl: '/teams/:team' }, [[plain]])]))
    assert.equal(await text('/teams/red/7'), '{"team":"red","id":"7"}')
  })

  it('copies handlers with their options, name and place, and leaves them as they were', async (t) => {
    const original = says('*/a', 'hit', { times: 1, query: { q: '1' }, name: 'a' })
    const [copy] = group({ baseUrl, around: stamp('group') }, original)
    const server = startMocking(t, [copy, original])
    assert.equal(copy.constructor, HttpHandler)
    assert.match(copy.info.callFrame, /group\.test\.js/)
    assert.equal(copy.info.callFrame, original.info.callFrame)

    await assert.rejects(get('/a?q=2'), UNHANDLED)
    assert.equal((await get('/a?q=1')).headers.get('x-via'), 'group')
    assert.deepEqual([copy.isUsed, original.isUsed], [true, false])
    assert.equal(server.requests('a').length, 1)
    assert.equal((await get('/a?q=1')).headers.get('x-via'), null)
    await assert.rejects(get('/a?q=1'), UNHANDLED)
  })

  it('keeps handlers indexed', async (t) => {
    const handlers = group({ baseUrl, around: stamp('x') }, says('/a', 'a'), says('/b', 'b'))
    const attempts = handlers.map((it) => t.mock.method(it[ROUTE], 'attempt'))
    startMocking(t, handlers)
    assert.equal(await text('/b'), 'b')
    assert.deepEqual(
      attempts.map(({ mock }) => mock.callCount()),
      [0, 1],
    )
  })

  it('takes GraphQL, SSE and the handlers of the other build', async (t) => {
    const cjs = createRequire(import.meta.url)('standin')
    const me = (name) => () => HttpResponse.json({ data: { me: name } })
    const handlers = [
      graphql.link('/linked').query('Me', me('linked')),
      graphql.query('Me', me('anywhere')),
      sse('/events', ({ client }) => (client.send({ data: 'hi' }), client.close())),
      cjs.http.get('/cjs', () => new Response('cjs')),
    ]
    startMocking(t, group({ baseUrl, around: stamp('group') }, handlers))
    for (const [path, init, body] of [
      ['/linked', QUERY, /linked/],
      ['/graphql', QUERY, /anywhere/],
      ['/events', { headers: { accept: 'text/event-stream' } }, /^data: ?hi/],
      ['/cjs', {}, /cjs/],
    ]) {
      const response = await get(path, init)
      assert.equal(response.headers.get('x-via'), 'group')
      assert.match(await response.text(), body)
    }
    await assert.rejects(fetch('https://other.test/graphql', QUERY), UNHANDLED)
    await assert.rejects(get('/events'), UNHANDLED)
  })

  it('takes WebSocket handlers, whose clients stay those of the link', async (t) => {
    const link = ws.link('/rooms/:room')
    const handler = link.addEventListener('connection', ({ params }) => link.broadcast(params.room))
    startMocking(t, group({ baseUrl }, handler))
    const socket = new WebSocket('wss://api.test/v1/rooms/red')
    t.after(() => socket.close())
    assert.equal((await once(socket, 'message'))[0].data, 'red')
  })

  it('takes GraphQL operations over a socket', async (t) => {
    const handlers = [
      graphql.link('/a').subscription('Tick', (it) => it.subscription.publish({ data: 'a' })),
      graphql.link('/b').operation(() => HttpResponse.json({ data: 'b' })),
    ]
    startMocking(t, group({ baseUrl }, handlers))
    for (const name of ['a', 'b']) {
      const socket = new WebSocket(`wss://api.test/v1/${name}`, 'graphql-transport-ws')
      t.after(() => socket.close())
      await once(socket, 'open')
      socket.send(JSON.stringify({ type: 'connection_init' }))
      await once(socket, 'message')
      const payload = { query: 'subscription Tick { tick }' }
      socket.send(JSON.stringify({ id: '1', type: 'subscribe', payload }))
      const [{ data }] = await once(socket, 'message')
      assert.deepEqual(JSON.parse(data).payload, { data: name })
    }
  })

  it('takes a router, whose middleware still finds its paths', async (t) => {
    const router = createRouter()
    router.use('/files', (req, res, next) => (res.headers.set('x-path', req.path), next()))
    router.get('/files/*', (req, res) => res.send(`${req.baseUrl} ${req.path}`))
    router.get(/^\/\d+$/, 'number')
    startMocking(t, group({ baseUrl }, router.handlers))
    const response = await get('/files/files/a')
    assert.equal(response.headers.get('x-path'), '/files/a')
    assert.equal(await response.text(), `${baseUrl} /files/files/a`)
    assert.equal(await text('/7'), 'number')
  })
})

describe('around', () => {
  it('runs from the outside in, and never changes a response that is kept', async (t) => {
    const kept = HttpResponse.text('kept')
    const inner = group(
      { around: stamp('inner') },
      http.get('/a', () => kept),
    )
    startMocking(t, group({ baseUrl, around: stamp('outer') }, inner))
    for (const _ of [1, 2]) assert.equal((await get('/a')).headers.get('x-via'), 'inner, outer')
  })

  it('runs only for a match, and may answer, throw or catch', async (t) => {
    const around = t.mock.fn(({ params }, next) => {
      if (params.how === 'answer') return HttpResponse.text('answered')
      if (params.how === 'throw') throw HttpResponse.text('thrown')
      return next().catch(({ message }) => HttpResponse.text(message))
    })
    const failing = http.get('/a/:how', () => Promise.reject(new Error('caught')))
    startMocking(t, group({ baseUrl, around }, failing))
    await assert.rejects(get('/a/answer', { method: 'PUT' }), UNHANDLED)
    assert.equal(around.mock.callCount(), 0)
    const answers = ['answer', 'throw', 'catch'].map((how) => text(`/a/${how}`))
    assert.deepEqual(await Promise.all(answers), ['answered', 'thrown', 'caught'])
  })

  it('may read the body and set headers for the resolver', async (t) => {
    const around = async ({ request }, next) => {
      request.headers.set('x-user', await request.text())
      return next()
    }
    const echo = async ({ request }) =>
      HttpResponse.text(`${request.headers.get('x-user')} ${await request.text()}`)
    const handlers = group(
      { baseUrl, around },
      http.post('/a', echo),
      http.post(() => true, echo),
    )
    startMocking(t, handlers)
    const init = { method: 'POST', body: 'ann' }
    assert.deepEqual([await text('/a', init), await text('/b', init)], ['ann ann', 'ann ann'])
    const direct = await getResponse(handlers, new Request(`${baseUrl}/a`, init))
    assert.equal(await direct.text(), 'ann ann')
  })

  it('runs for each step of a generator, which a reset starts again', async (t) => {
    const counting = http.get('/a', function* () {
      yield HttpResponse.text('1')
      yield HttpResponse.text('2')
    })
    const around = async (_, next) => HttpResponse.text(`<${await (await next()).text()}>`)
    const server = startMocking(t, group({ baseUrl, around }, counting))
    assert.deepEqual([await text('/a'), await text('/a'), await text('/a')], ['<1>', '<2>', '<2>'])
    server.resetHandlers()
    assert.equal(await text('/a'), '<1>')
  })

  it('gives a once handler to one request, however long it waits', async (t) => {
    const gate = deferred()
    const around = (_, next) => gate.then(next)
    const once = group({ baseUrl, around }, says('/a', 'once', { once: true }))
    startMocking(t, [...once, says('*', 'other')])
    const first = text('/a')
    assert.equal(await text('/a'), 'other')
    gate.resolve()
    assert.equal(await first, 'once')
  })

  it('lets errors, faults and unanswered requests through', async (t) => {
    const handlers = [
      http.get('/fault', () => fault('refused')),
      http.get('/error', () => Response.error()),
      http.get('/none', () => {}),
    ]
    startMocking(t, [...group({ baseUrl, around: stamp('x') }, handlers), says('*', 'next')])
    await assert.rejects(get('/fault'), ({ cause }) => cause.code === 'ECONNREFUSED')
    await assert.rejects(get('/error'), { message: 'Failed to fetch' })
    assert.equal(await text('/none'), 'next')
  })
})

it('says what is wrong with its arguments', () => {
  class Custom extends HttpHandler {}
  for (const [args, message] of [
    [[says('/a', 'a')], /takes its options first/],
    [[{ baseURL: baseUrl }], /Did you mean "baseUrl"/],
    [[{ baseUrl: 'api.test' }], /start a base URL with/],
    [[{ baseUrl }, undefined], /takes handlers, but got undefined/],
    [[{ baseUrl }, says('../a', 'a')], /must stay under/],
    [[{ baseUrl }, new Custom('GET', '/a', () => {})], /cannot copy the handler GET \/a/],
  ]) {
    assert.throws(() => group(...args), { name: 'StandinError', message })
  }
})
