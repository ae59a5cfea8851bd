import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { graphql, group, http, ws } from 'standin'
import { startMocking } from '../../support/mocking.js'
import { createRouter } from 'standin/router'
import { API, differencesIn, explain, ok, postOf, refusalOf } from './explain.js'

test('the message names the handler, its place and the difference', async (t) => {
  const handler = http.get(`${API}/users/:id`, ok, { name: 'user' })
  assert.match(handler.info.callFrame, /nearest\.test\.js:9:\d+$/)
  assert.equal(
    await explain(t, [handler], `${API}/user/7`),
    `[standin] No handler matched GET ${API}/user/7, so it was refused by onUnhandledRequest.
The nearest handlers, and how the request differs:
  GET ${API}/users/:id "user", declared at ${handler.info.callFrame}
    - the path has "user", expected "users"
Add a handler: http.get("${API}/user/7", resolver). To allow the request, return passthrough() from it.`,
  )
})

describe('the address', () => {
  for (const [path, url, ...expected] of [
    [`${API}/users/`, `${API}/users`, 'the path lacks the trailing slash'],
    [`${API}/users/:id/`, `${API}/users/1`, 'the path lacks the trailing slash'],
    [`${API}/users`, `${API}//users`, 'the path has a doubled slash'],
    [`${API}/users/:id/posts`, `${API}/users/1/psots`, 'the path has "psots", expected "posts"'],
    [`${API}/v1/users`, `${API}/v2/users`, 'the path has "v2", expected "v1"'],
    [`${API}/api/users`, `${API}/users`, 'the path lacks "/api"'],
    [`${API}/users/:id`, `${API}/users`, 'the path lacks "/:id"'],
    [`${API}/users`, `${API}/api/users`, 'the path has an extra "/api"'],
    [`${API}/users/:id(\\d+)`, `${API}/users/me`, 'the path does not fit'],
    ['*/users/:id', `${API}/v1/usres/1`, 'the path has "usres", expected "users"'],
    [`${API}/files/*`, `${API}/file/a/b/c`, 'the path has "file", expected "files"'],
    [`${API}/a`, 'http://api.test/a', `the origin is http://api.test, expected ${API}`],
    [`${API}/a/:b?`, `${API}:8443/a`, `the origin is ${API}:8443, expected ${API}`],
    ['https://*.a.test/b', `${API}/b`, `the origin is ${API}, expected https://*.a.test`],
    ['https://*.test/users', `${API}/user`, 'the path has "user", expected "users"'],
    [
      `${API}/users`,
      'https://app.test/user',
      'the path has "user", expected "users"',
      `the origin is https://app.test, expected ${API}`,
    ],
    [
      '/users',
      `${API}/users`,
      'a relative path cannot match where there is no page: give it an origin, start it with "*", or set baseUrl',
    ],
    [`${API}/users`, `${API}/orders`],
    [`${API}/users/:id`, `${API}/orders/1`],
    [`${API}/`, `${API}/orders`],
    ['*/users/*', `${API}/orders/1`],
    [/users/, `${API}/orders`],
  ]) {
    test(`${url} against ${path}`, async (t) => {
      assert.deepEqual(differencesIn(await explain(t, [http.get(path, ok)], url)), expected)
    })
  }

  for (const path of [`${API}/users/1`, '*', '*/users/*', /users/]) {
    test(`another method at ${path}`, async (t) => {
      const message = await explain(t, [http.post(path, ok)], `${API}/users/1`)
      assert.deepEqual(differencesIn(message), ['the method is GET, expected POST'])
    })
  }
})

describe('conditions', () => {
  const long = 'a'.repeat(200)
  const schema = {
    '~standard': { validate: () => ({ issues: [{ message: 'Too small', path: ['age'] }] }) },
  }
  for (const [conditions, body, ...expected] of [
    [{ query: { page: 2 } }, {}, 'query.page is "1", expected 2'],
    [{ query: { page: undefined } }, {}, 'query.page is "1", expected none'],
    [{ headers: { 'X-Team': /^a\d/ } }, {}, 'headers.x-team is missing, expected /^a\\d/'],
    [{ body: { a: [{ id: 1 }] } }, { a: [{ id: '1' }] }, 'body.a.0.id is "1", expected 1'],
    [{ body: { age: (age) => age > 17 } }, { age: 3 }, 'body.age is 3, which fails its test'],
    [{ body: schema }, { age: 3 }, 'body.age is 3: Too small'],
    [
      { body: { text: `${long}b` } },
      { text: `${long}c` },
      `body.text is …${long.slice(-20)}c", expected …${long.slice(-20)}b"`,
    ],
    [
      { body: { a: 1, b: 1, c: 1, d: 1, e: 1 } },
      {},
      ...['a', 'b', 'c'].map((name) => `body.${name} is missing, expected 1`),
      'and 2 more',
    ],
  ]) {
    test(expected[0].slice(0, 50), async (t) => {
      const handlers = [http.post(`${API}/a`, ok, conditions)]
      const message = await explain(t, handlers, `${API}/a?page=1`, postOf(body))
      assert.deepEqual(differencesIn(message), expected)
    })
  }

  test('a body that never ends does not hold the message up', async (t) => {
    const handlers = [http.put(`${API}/a`, ok, { body: { a: 1 } })]
    const body = new ReadableStream({ start: (it) => it.enqueue(Uint8Array.of(123)) })
    const init = { method: 'POST', body, duplex: 'half' }
    assert.deepEqual(differencesIn(await explain(t, handlers, `${API}/a`, init)), [
      'the method is POST, expected PUT',
    ])
  })
})

for (const [options, uses, limit] of [
  [{ once: true }, 1, 'once: true'],
  [{ times: 2 }, 2, 'times: 2'],
]) {
  test(`a handler that is used up by ${limit}`, async (t) => {
    startMocking(t, [http.get(`${API}/a`, ok, options)])
    for (let use = 0; use < uses; use++) await fetch(`${API}/a`)
    assert.deepEqual(differencesIn(await refusalOf(`${API}/a`)), [
      `the handler is used up (${limit})`,
    ])
  })
}

test("a group's and a router's handlers are shown with their base and their own place", async (t) => {
  const router = createRouter(`${API}/v1`)
  router.post('/users', (_req, res) => res.json({}))
  const grouped = group({ baseUrl: `${API}/v1` }, http.get('/user', ok))
  const message = await explain(t, [...router.handlers, ...grouped], `${API}/v1/users`)
  assert.deepEqual(differencesIn(message), [
    'the path has "users", expected "user"',
    'the method is GET, expected POST',
  ])
  assert.equal(message.match(/api\.test\/v1\/users?, declared at .*nearest\.test\.js/g).length, 2)
})

test('a predicate that declined', async (t) => {
  const handlers = [http.get(() => false, ok), http.post(() => false, ok)]
  assert.deepEqual(differencesIn(await explain(t, handlers, API)), ['its predicate declined'])
})

test('the three nearest come first', async (t) => {
  const handlers = [
    http.get(`${API}/api/users`, ok),
    http.post(`${API}/users`, ok),
    http.get(`${API}/user`, ok),
    http.get(`${API}/users`, ok, { query: { page: 2 } }),
  ]
  assert.deepEqual(differencesIn(await explain(t, handlers, `${API}/users`)), [
    'query.page is missing, expected 2',
    'the path has "users", expected "user"',
    'the method is GET, expected POST',
  ])
})

describe('GraphQL', () => {
  const api = graphql.link(`${API}/graphql`)
  for (const [handler, ...expected] of [
    [api.mutation('GetUser', ok), 'it is a query, expected a mutation'],
    [api.query('GetUsers', ok), 'the name is GetUser, expected GetUsers'],
    [
      api.query('GetUser', ok, { body: { variables: { id: 2 } } }),
      'body.variables.id is 1, expected 2',
    ],
    [
      graphql.link(`${API}/graphq`).query('GetUser', ok),
      'the path has "graphql", expected "graphq"',
    ],
    [graphql.mutation(/User/, ok), 'it is a query, expected a mutation'],
    [api.query('ListOrders', ok)],
  ]) {
    test(handler.info.header, async (t) => {
      const init = postOf({ query: 'query GetUser { user { id } }', variables: { id: 1 } })
      assert.deepEqual(differencesIn(await explain(t, [handler], `${API}/graphql`, init)), expected)
    })
  }
})

test('a WebSocket connection', async (t) => {
  const { errors } = startMocking(t, [
    ws.link('wss://api.test/chat').addEventListener('connection', () => {}),
    http.get(`${API}/chats`, ok),
  ])
  const socket = new WebSocket('wss://api.test/chats?token=hunter2')
  await new Promise((resolve) => socket.addEventListener('close', resolve))
  const [message] = errors.calls[0].arguments
  assert.deepEqual(differencesIn(message), ['the path has "chats", expected "chat"'])
  assert.match(message, /chats\?token=\[redacted\],/)
})
