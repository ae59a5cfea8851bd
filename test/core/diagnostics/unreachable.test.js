import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { delay, graphql, group, http, HttpResponse } from 'standin'
import { setupServer } from 'standin/node'
import { startMocking } from '../../support/mocking.js'
import { createRouter } from 'standin/router'
import { API, ok } from './explain.js'

function warningsOf(t) {
  const warnings = []
  t.mock.method(console, 'warn', (message) => warnings.push(message))
  return warnings
}

test('it names both handlers, and only once', async (t) => {
  const warnings = warningsOf(t)
  const declare = () => [http.get(`${API}/users/:id`, ok), http.get(`${API}/users/me`, ok)]
  const [first, second] = declare()
  const server = startMocking(t, [first, second])
  await fetch(`${API}/users/me`)
  server.use(...declare())
  server.resetHandlers(...declare())
  assert.deepEqual(warnings, [
    `[standin] The handler GET ${API}/users/me, declared at ${second.info.callFrame}, can never be reached: GET ${API}/users/:id, declared at ${first.info.callFrame}, comes first and answers all of its requests. Swap the two, or remove one.`,
  ])
})

const orNotFound = ({ params }) => {
  if (params.id === '0') return new Response(null, { status: 404 })
  return HttpResponse.json({})
}
const slowly = async () => {
  await delay()
  return HttpResponse.json({})
}

describe('a warning', () => {
  for (const [title, ...handlers] of [
    ['the same path', http.get('/a/:id', ok), http.get('/A/:name', ok)],
    ['a wildcard', http.get('/a/*', ok), http.get('/a/b/:c', ok)],
    ['a catch-all', http.all('*', ok), http.post(`${API}/a`, ok)],
    ['any origin', http.get('*/a/:id', ok), http.get('*/a/b', ok)],
    ['a later condition', http.get('/a', ok), http.get('/a', ok, { query: { page: 2 } })],
    ['a response in each branch', http.get('/b/:id', orNotFound), http.get('/b/me', ok)],
    ['an async resolver', http.get('/c', slowly), http.get('/c', ok)],
    ['a group', ...group({ baseUrl: API }, http.get('/d/:id', ok), http.get('/d/me', ok))],
    ['the same operation', graphql.query('User', ok), graphql.query('User', ok)],
  ]) {
    test(title, (t) => {
      const warnings = warningsOf(t)
      setupServer(...handlers)
      assert.equal(warnings.length, 1)
    })
  }
})

function routesThatHandOn() {
  const router = createRouter(API)
  router.get('/users/:id', (_req, _res, next) => next())
  router.get('/users/me', (_req, res) => res.json({}))
  return router.handlers
}

describe('no false alarm', () => {
  const me = () => http.get('/users/me', ok)
  const before = (resolver, options) => [http.get('/users/:id', resolver, options), me()]
  const state = { isDown: true, queue: [] }
  const twice = me()
  for (const [title, handlers] of Object.entries({
    'the literal first': before(ok).reverse(),
    'a condition': before(ok, { query: { a: 1 } }),
    once: before(ok, { once: true }),
    times: before(ok, { times: 2 }),
    'an observer': before(() => delay()),
    'a response that is not returned': before(() => void HttpResponse.json({})),
    'a guard': before(() => {
      if (state.isDown) return HttpResponse.error()
    }),
    'an early return': before(({ params }) => {
      if (params.id === 'me') return
      return HttpResponse.json({})
    }),
    'a conditional expression': before(() => (state.isDown ? HttpResponse.error() : undefined)),
    'a short circuit': before(() => state.isDown && HttpResponse.error()),
    'a call of something else': before(() => state.queue.shift()),
    'a generator': before(function* () {
      yield
      return HttpResponse.json({})
    }),
    middleware: [...group({ around: () => {} }, http.get('/users/:id', ok)), me()],
    'another base URL': ['a', 'b'].flatMap((it) => group({ baseUrl: `${API}/${it}` }, me())),
    'a route that calls next()': routesThatHandOn(),
    'another method': [http.post('/users/:id', ok), me()],
    'all methods after one': [me(), http.all('/users/me', ok)],
    'another origin': [http.get(`${API}/users/:id`, ok), me()],
    'a narrowed parameter': [http.get('/users/:id(\\d+)', ok), me()],
    'an optional parameter': [http.get('/users/*', ok), http.get('/users/:id?', ok)],
    'a wildcard after a parameter': [http.get('/users/:id', ok), http.get('/users/*', ok)],
    'the parent of a wildcard': [http.get('/users/*', ok), http.get('/users', ok)],
    'a trailing slash': [http.get('/users/:id', ok), http.get('/users/', ok)],
    'one handler listed twice': [twice, twice],
    'another endpoint': ['a', 'b'].map((it) => graphql.link(`${API}/${it}`).query('User', ok)),
  })) {
    test(title, (t) => {
      const warnings = warningsOf(t)
      setupServer(...handlers)
      assert.deepEqual(warnings, [])
    })
  }

  test('an override by use() or a scenario', (t) => {
    const warnings = warningsOf(t)
    const server = setupServer(me())
    server.use(http.all('*', ok))
    server.scenarios({ other: [me()] })
    server.scenario('other')
    assert.deepEqual(warnings, [])
  })
})

test('a resolver is looked at only if a handler lies behind it, and never for a request', async (t) => {
  let looks = 0
  const resolver = Object.assign(() => ok(), { toString: () => (looks++, String(ok)) })
  const handlers = Array.from({ length: 2000 }, (_, at) => http.get(`${API}/${at}/:id`, resolver))
  warningsOf(t)
  startMocking(t, [...handlers, http.get(`${API}/7/me`, ok)])
  await fetch(`${API}/1999/a`)
  assert.equal(looks, 1)
})

test('a scenario that is defined anew while it is active is checked', (t) => {
  const warnings = warningsOf(t)
  const server = setupServer()
  server.scenarios({ active: [] })
  server.scenario('active')
  server.scenarios({ active: [http.get(`${API}/again/:id`, ok), http.get(`${API}/again/me`, ok)] })
  assert.match(warnings.join(), /again\/me/)
})
