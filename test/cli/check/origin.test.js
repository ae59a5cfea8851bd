import assert from 'node:assert/strict'
import { test } from 'node:test'
import { API, entry, findings, har, json, mocksFile, origin, run } from './support.js'

const FAST = ['--rate', '1000']
const status = (code, headers) => (response) => response.writeHead(code, headers).end()

test('it asks with real ids, sends only GET and HEAD, and prints no secret', async (t) => {
  const real = await origin(t, {
    '/users': { data: [{ id: 900, name: 'Eve' }] },
    '/users/900': { id: '900', 'echo_of_secret-value': 1 },
    '/ping': {},
  })
  const files = {
    'mocks.ts': mocksFile([
      json('/users/:userId', { id: 1, name: 'Ada' }),
      json('/users', { data: [{ id: 1, name: 'Ada' }] }),
      json('/users', {}, {}, 'post'),
      json('/users/:id', {}, {}, 'delete'),
      json('/orders/:id', {}),
      json('/ping', {}, {}, 'head'),
      json('/gone', {}),
    ]),
  }
  const headers = ['--header', 'Authorization: Bearer secret-value', '-H', 'X-Tenant: a']
  const { lines, stdout, stderr } = await findings(t, files, real.url, ...FAST, ...headers)
  assert.deepEqual(lines, [
    ['error type /id', 'error missing-field /name', 'note extra-field /echo_of_[redacted]'],
    [],
    ['skip POST is sent only if --methods has it.'],
    ['skip DELETE is sent only if --methods has it.'],
    ['skip The server answers 404 to a made-up value. Give a real one, with --param id=<value>.'],
    [],
    ['error status'],
  ])
  assert.deepEqual(real.lines(), [
    'GET /users',
    'GET /gone',
    'GET /users/900',
    'GET /orders/1',
    'HEAD /ping',
  ])
  for (const { headers } of real.seen) {
    assert.deepEqual([headers.authorization, headers['x-tenant']], ['Bearer secret-value', 'a'])
  }
  assert.match(stderr, /^\[3\/5\] GET https:\/\/api\.test\/users\/:userId$/m)
  assert.doesNotMatch(stdout + stderr, /secret-value|900|Eve/)
})

test('--methods allows more, and only a named item is ever changed', async (t) => {
  const real = await origin(t, { '/users': [{ id: 900 }], '/users/5': {} })
  const files = {
    'mocks.ts': mocksFile([json('/users', [{ id: 1 }]), json('/users/:id', {}, {}, 'delete')]),
  }
  const { lines } = await findings(t, files, real.url, ...FAST, '--methods', 'get,delete')
  assert.deepEqual(lines[1], ['skip Name the item to change, with --param id=<value>.'])
  await findings(t, files, real.url, ...FAST, '--methods', 'DELETE', '--param', 'id=5')
  assert.deepEqual(real.lines(), ['GET /users', 'DELETE /users/5'])
})

test('an origin that cannot be reached is an error', async (t) => {
  const real = await origin(t, {})
  await real.close()
  const { code, stdout, stderr } = await run(
    t,
    { 'mocks.ts': mocksFile([json('/a', {})]) },
    'mocks.ts',
    '--against',
    real.url,
  )
  assert.deepEqual([code, stdout], [1, ''])
  assert.match(stderr, /cannot be reached: ECONNREFUSED/)
})

test('so is a single request that breaks off, is refused or meets an outage', async (t) => {
  let tries = 0
  const real = await origin(t, {
    '/fine': {},
    '/cut': (response) => response.destroy(),
    '/expired': status(401),
    '/gateway': status(502),
    '/busy': status(429, { 'retry-after': '0' }),
    '/briefly': (response) =>
      (tries++ ? status(204) : status(429, { 'retry-after': '0' }))(response),
  })
  const handlers = ['/fine', '/cut', '/expired', '/gateway', '/busy'].map((path) => json(path, {}))
  handlers.push(`http.get('${API}/briefly', () => new Response(null, { status: 204 }))`)
  const { lines, code } = await findings(t, { 'mocks.ts': mocksFile(handlers) }, real.url, ...FAST)
  assert.deepEqual([code, lines], [1, [[], ...Array(4).fill(['error unreachable']), []]])
})

test('a server that never answers is an error', async (t) => {
  const real = await origin(t, { '/a': () => {} })
  const files = { 'mocks.ts': mocksFile([json('/a', {})]) }
  const { code, stderr } = await run(t, files, 'mocks.ts', '--against', real.url, '--timeout', '1')
  assert.equal(code, 1)
  assert.match(stderr, /cannot be reached: no whole answer in 1 s/)
})

test('redirects are followed only within the origin, and a stream is not waited for', async (t) => {
  const other = await origin(t, {})
  const real = await origin(t, {
    '/old': status(301, { location: '/new' }),
    '/new': { id: 'a' },
    '/away': status(302, { location: `${other.url}/x` }),
    '/events': (response) =>
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: 1\n\n'),
  })
  const handlers = [json('/old', { id: 1 }), json('/away', {}), `sse('${API}/events', () => {})`]
  const { lines } = await findings(t, { 'mocks.ts': mocksFile(handlers) }, real.url, ...FAST)
  assert.deepEqual(lines, [
    ['error type /id'],
    ['skip The server answers 302, with a redirect that is not followed.'],
    ['skip The body is not JSON, so only the status and content type were compared.'],
  ])
  assert.deepEqual(other.seen, [])
})

test('with several APIs, --base-url says which one the origin is', async (t) => {
  const real = await origin(t, { '/stage/a': {} })
  const files = { 'mocks.ts': mocksFile([json('/v1/a', {}), json('https://pay.test/b', {})]) }
  const { stderr } = await run(t, files, 'mocks.ts', '--against', real.url)
  assert.match(stderr, /several origins: https:\/\/api\.test, https:\/\/pay\.test/)
  const { lines } = await findings(t, files, `${real.url}/stage/`, '--base-url', `${API}/v1`)
  assert.deepEqual([lines, real.lines()], [[[], ['skip It is for another API.']], ['GET /stage/a']])
})

test("a recording's requests are sent again without its credentials", async (t) => {
  const real = await origin(t, { '/a?page=2': { id: 'x' } })
  const headers = [{ name: 'Cookie', value: 'sid=secret-value' }]
  const files = { 'old.har': har(entry('/a?page=2&api_key=secret-value', { id: 1 }, { headers })) }
  assert.deepEqual((await findings(t, files, real.url)).lines, [['error type /id']])
  assert.doesNotMatch(JSON.stringify(real.seen), /secret-value/)
})

test('--rate holds requests back', async (t) => {
  const real = await origin(t, {})
  const files = { 'mocks.ts': mocksFile(['/a', '/b', '/c'].map((path) => json(path, {}))) }
  const began = performance.now()
  await findings(t, files, real.url, '--rate', '2')
  // Only a lower bound, which a slow machine cannot break.
  assert.ok(real.seen[2].at - began > 990)
})
