import assert from 'node:assert/strict'
import { once } from 'node:events'
import { describe, it } from 'node:test'
import { setImmediate as turn } from 'node:timers/promises'
import { delay, fault, graphql, group, http, HttpResponse, passthrough, sse, ws } from 'standin'
import { rest } from 'standin/legacy'
import * as native from 'standin/native'
import * as node from 'standin/node'
import { createRouter } from 'standin/router'
import { startMocking, untilEnd } from '../../support/mocking.js'
import { startRealServer } from '../../support/real-server.js'

const baseUrl = 'https://api.test/v1'
const UNHANDLED = { code: 'ERR_STANDIN_UNHANDLED_REQUEST' }

const says = (path, answer) => http.all(path, () => HttpResponse.text(answer))
const text = async (url, init) => (await fetch(url, init)).text()

/** Whether a promise has settled once all that is not waiting for a timer has run. */
const isSettled = (promise) =>
  Promise.race([
    promise.then(
      () => true,
      () => true,
    ),
    turn(false),
  ])

for (const [runtime, { setupServer }] of Object.entries({ node, native })) {
  describe(runtime, () => {
    function listen(t, options, ...handlers) {
      const server = setupServer(...handlers)
      t.mock.method(console, 'error', () => {})
      server.listen({ onUnhandledRequest: 'error', ...options })
      t.after(() => server.close())
      return server
    }

    it('puts relative paths under baseUrl, in order with the others', async (t) => {
      const first = says('/users', 'relative')
      const server = listen(
        t,
        { baseUrl: 'https://API.test:443/v1/' },
        first,
        says(`${baseUrl}/users`, 'shadowed'),
        says(`${baseUrl}/teams`, 'absolute'),
        says('/teams', 'shadowed'),
        says('/', 'root'),
        ...group({ baseUrl: '/admin' }, says('/:id', 'grouped')),
      )
      server.use(says('added', 'added'))
      const answers = ['/users', '/teams', '', '/admin/7', '/added'].map((it) => text(baseUrl + it))
      assert.deepEqual(await Promise.all(answers), [
        'relative',
        'absolute',
        'root',
        'grouped',
        'added',
      ])
      assert.equal(first.isUsed, true)
      for (const url of ['https://api.test/users', `${baseUrl}users`, 'https://b.test/v1/users']) {
        await assert.rejects(fetch(url), UNHANDLED)
      }
    })

    it('holds responses and faults for the latency, on a fake clock', async (t) => {
      t.mock.timers.enable({ apis: ['setTimeout'] })
      listen(
        t,
        { baseUrl, latency: 300 },
        says('/a', 'a'),
        http.get('/b', () => fault('reset')),
      )
      const calls = [text(`${baseUrl}/a`), text(`${baseUrl}/b`).catch(() => 'failed')]
      await turn()
      t.mock.timers.tick(299)
      assert.equal(await isSettled(Promise.race(calls)), false)
      t.mock.timers.tick(1)
      assert.deepEqual(await Promise.all(calls), ['a', 'failed'])
    })

    it('refuses values that cannot work', () => {
      for (const [options, message] of [
        [{ baseUrl: '/v1' }, /"baseUrl".*must be an http/],
        [{ baseUrl: `${baseUrl}?a` }, /no query/],
        [{ latency: -1 }, /"latency".*milliseconds/],
        [{ latency: '300' }, /"latency".*but got "300"/],
      ]) {
        assert.throws(() => setupServer().listen(options), { message })
      }
    })
  })
}

it('applies baseUrl to every kind of handler', async (t) => {
  const handlers = [
    graphql.link('/graphql').query('Me', () => HttpResponse.json({ data: 'me' })),
    sse('/events', ({ client }) => (client.send({ data: 'hi' }), client.close())),
    ws.link('/chat').addEventListener('connection', ({ client }) => client.send('hello')),
    rest.get('/old', (_, res, ctx) => res(ctx.text('old'))),
    ...createRouter().get(/^\/\d+$/, (req, res) => res.send(req.path)).handlers,
  ]
  startMocking(t, handlers, { baseUrl, onUnhandledRequest: 'error' })
  assert.equal(await text(`${baseUrl}/graphql?query=query Me { me }`), '{"data":"me"}')
  assert.match(await text(`${baseUrl}/events`, { headers: { accept: 'text/event-stream' } }), /hi/)
  assert.equal(await text(`${baseUrl}/old`), 'old')
  assert.equal(await text(`${baseUrl}/7`), '/7')
  const socket = new WebSocket('wss://api.test/v1/chat')
  t.after(() => socket.close())
  assert.equal((await once(socket, 'message'))[0].data, 'hello')
})

it('explains a miss in terms of baseUrl', async (t) => {
  startMocking(t, [says('/users', 'a')], { baseUrl, onUnhandledRequest: 'error' })
  await assert.rejects(fetch('https://api.test/users'), { message: /the path lacks "\/v1"/ })
})

it('holds a GraphQL batch for the latency once', async (t) => {
  const realSetTimeout = setTimeout
  const timers = t.mock.method(globalThis, 'setTimeout', (callback) => realSetTimeout(callback))
  startMocking(t, [graphql.operation(() => HttpResponse.json({ data: 1 }))], { latency: 321 })
  const body = JSON.stringify([{ query: '{ a }' }, { query: '{ b }' }])
  await fetch(baseUrl, { method: 'POST', headers: { 'content-type': 'application/json' }, body })
  assert.equal(timers.mock.calls.filter((call) => call.arguments[1] === 321).length, 1)
})

it('gives each server its own baseUrl', async (t) => {
  startMocking(t, [says('/who', 'a')], { baseUrl: 'https://a.test', onUnhandledRequest: 'error' })
  startMocking(t, [says('/who', 'b')], { baseUrl: 'https://b.test', onUnhandledRequest: 'error' })
  assert.deepEqual([await text('https://a.test/who'), await text('https://b.test/who')], ['a', 'b'])
})

it('adds no latency to the real network', async (t) => {
  const real = await untilEnd(
    t,
    startRealServer(() => new Response('real')),
  )
  startMocking(t, [http.get('*', passthrough)], { latency: 2 ** 31 - 1 })
  assert.equal(await text(real.origin), 'real')
})

it('aborts a request in its latency on a reset', async (t) => {
  const server = startMocking(t, [says('*', 'late')], { latency: 2 ** 31 - 1 })
  const call = fetch(baseUrl)
  await turn()
  server.reset()
  await assert.rejects(call, { code: 'ERR_STANDIN_RESET' })
})

it('lets delay() pick the real clock', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] })
  const following = delay(1)
  await delay(5, { clock: 'real' })
  assert.equal(await isSettled(following), false)
  t.mock.timers.tick(1)
  await following
  await assert.rejects(delay(1, { clock: 'wall' }), { message: /must be "real" or "global"/ })
})
