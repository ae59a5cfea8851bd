import assert from 'node:assert/strict'
import { test } from 'node:test'
import { startMocking } from '../../support/mocking.js'
import { fromOpenApi } from '../../support/openapi.js'
import { getResponse, group } from '../../support/standin.js'
import { bodyOf, call, content, documentOf, named, serve } from './support.js'

const gets = (...paths) =>
  documentOf(Object.fromEntries(paths.map((it) => [it, { get: named(it) }])))
const isUnhandled = (line) => assert.rejects(call(line))

test('the most specific path answers, whatever the order of the document', async (t) => {
  const paths = ['/{any+}', '/users/{id}', '/users/{id}.json', '/{kind}/me', '/users/me']
  const { api, warnings } = await serve(t, gets(...paths))
  assert.deepEqual(
    api.handlers.map((handler) => handler.info.path.replace('https://api.test', '')),
    ['/users/me', '/users/:id.json', '/users/:id', '/:kind/me', '/:any+'],
  )
  assert.equal(await bodyOf('GET /users/me'), '/users/me')
  assert.equal(await bodyOf('GET /users/7.json'), '/users/{id}.json')
  assert.equal(await bodyOf('GET /users/7'), '/users/{id}')
  assert.equal(await bodyOf('GET /teams/me'), '/{kind}/me')
  assert.equal(await bodyOf('GET /a/b/c'), '/{any+}')
  assert.equal(warnings.callCount(), 0)
})

test('a mock of a parameter that is added later leaves the literal path alone', async (t) => {
  const { api, server } = await serve(t, gets('/users/{id}', '/users/me'))
  server.use(api.mock('/users/{id}', { body: 'mocked' }, { validate: false }))
  assert.equal(await bodyOf('GET /users/7'), 'mocked')
  assert.equal(await bodyOf('GET /users/me'), '/users/me')
})

for (const [path, url, params] of [
  ['/runs/{id}:archive', '/runs/r1:archive', { id: 'r1' }],
  ['/runs:search', '/runs:search', {}],
  ['/:batch/{id}', '/:batch/1', { id: '1' }],
  ['/Calls/{Sid}.json', '/Calls/CA1.2.json', { Sid: 'CA1.2' }],
  ['/{a.b}/{a-b}/{1st}', '/x/y/z', { 'a.b': 'x', 'a-b': 'y', '1st': 'z' }],
  ['/tiles/{x}x{y}.{format}', '/tiles/1x2.png', { x: '1', y: '2', format: 'png' }],
  ["/Users('{id}')/$value", "/Users('7')/$value", { id: '7' }],
  ['/c++/{name}/*', '/c++/a%20b%2Fc/*', { name: 'a b/c' }],
  ['/v1/{name=projects/*}:get', '/v1/projects/p1:get', { name: 'projects/p1' }],
  ['/café/{é}', '/caf%C3%A9/1', { é: '1' }],
  ['/blog/{page}{extension}', '/blog/a.b.json', { page: 'a.b', extension: '.json' }],
  ['/things{?page}', '/things?page=2', {}],
  ['no-slash', '/no-slash', {}],
  ['/', '/', {}],
]) {
  test(`the path ${path}`, async (t) => {
    const { api, server } = await serve(t, gets(path))
    assert.equal(await bodyOf(`GET ${url}`), path)
    server.use(api.mock(path, (info) => ({ body: info.params }), { validate: false }))
    assert.deepEqual(await bodyOf(`GET ${url}`), params)
  })
}

test('a colon and a star are text', async (t) => {
  await serve(t, gets('/runs/{id}:archive', '/files/*'))
  await isUnhandled('GET /runs/1:delete')
  await isUnhandled('GET /files/a')
})

test('a query in a path must be in the request, but for its placeholders', async (t) => {
  await serve(t, gets('/b', '/b?acl', '/b?type=2', '/c?q={q}', '/c?r={r}', '/d?a=1'))
  assert.equal(await bodyOf('GET /b'), '/b')
  assert.equal(await bodyOf('GET /b?acl='), '/b?acl')
  assert.equal(await bodyOf('GET /b?x=1&type=2'), '/b?type=2')
  assert.equal(await bodyOf('GET /b?type=3'), '/b')
  assert.equal(await bodyOf('GET /c?q=a'), '/c?q={q}')
  assert.equal(await bodyOf('GET /c?r=a'), '/c?r={r}')
  assert.equal(await bodyOf('GET /c'), '/c?q={q}')
  await isUnhandled('GET /d')
})

test('operations at one path are told apart by what the request holds', async (t) => {
  const taking = (name) => ({ requestBody: content({ properties: { [name]: {} } }) })
  const byId = { parameters: [{ name: 'id', in: 'path', schema: { type: 'integer' } }] }
  const { server } = await serve(
    t,
    documentOf({
      '/files#share': { put: named('share', taking('link')) },
      '/files': { put: named('rename', taking('name')) },
      '/files/{id}': { get: named('byId', byId) },
      '/files/{name}': { get: named('byName') },
    }),
  )
  assert.equal(await bodyOf('PUT /files', { body: { link: 1 } }), 'share')
  assert.equal(await bodyOf('PUT /files', { body: { name: 1 } }), 'rename')
  assert.equal(await bodyOf('PUT /files', { body: {} }), 'rename')
  assert.equal(await bodyOf('PUT /files#share', { body: {} }), 'share')
  assert.equal(await bodyOf('GET /files/7'), 'byId')
  assert.equal(await bodyOf('GET /files/a.txt'), 'byName')
  server.verify()
})

test('one handler answers at every server, and the nearest list of servers counts', async (t) => {
  const variables = { region: { default: 'eu', enum: ['eu', 'us'] }, version: { default: 'v2' } }
  const { api } = await serve(t, {
    ...documentOf({
      '/a': { get: named('a') },
      '/b': { get: named('b', { servers: [{ url: 'https://upload.test:443/' }] }) },
    }),
    servers: [
      { url: 'https://{region}.api.test/{version}', variables },
      { url: 'staging.test:8443' },
    ],
  })
  assert.equal(api.handlers.length, 2)
  for (const base of [
    'https://eu.api.test/v2',
    'https://us.api.test/v2',
    'http://staging.test:8443',
  ]) {
    assert.equal(await bodyOf(`GET ${base}/a`), 'a')
  }
  assert.equal(await bodyOf('GET https://upload.test/b'), 'b')
  await isUnhandled('GET https://eu.api.test/v2/b')
  await isUnhandled('GET https://mars.api.test/v2/a')
})

test('a relative server is at any origin, unless there is a base', async (t) => {
  const { server } = await serve(t, { ...gets('/a'), servers: [{ url: '/v1' }] })
  assert.equal(await bodyOf('GET https://any.test/v1/a'), '/a')
  await isUnhandled('GET https://any.test/x/v1/a')
  server.close()
  server.listen({ onUnhandledRequest: 'error', baseUrl: 'https://app.test' })
  assert.equal(await bodyOf('GET https://app.test/v1/a'), '/a')
  await isUnhandled('GET https://any.test/v1/a')
})

test('baseUrl replaces the servers', async (t) => {
  await serve(t, gets('/a'), { baseUrl: 'https://*.mine.test/api/' })
  assert.equal(await bodyOf('GET https://eu.mine.test/api/a'), '/a')
  await isUnhandled('GET /a')
})

test('the root of any origin is only the root', async (t) => {
  await serve(t, gets('/'), { baseUrl: '*' })
  assert.equal(await bodyOf('GET /'), '/')
  await isUnhandled('GET /a')
})

test('handlers work in a group, and when they are run directly', async (t) => {
  const api = await fromOpenApi({ ...gets('/users/{id}', '/users/me'), servers: [] })
  const around = async (_, next) => void (await next()).headers.set('x-seen', 'yes')
  startMocking(t, group({ baseUrl: 'https://api.test/v3', around }, api.handlers.toReversed()))
  const { body, headers } = await call('GET /v3/users/me')
  assert.deepEqual([body, headers.get('x-seen')], ['/users/me', 'yes'])

  const response = await getResponse(api.handlers, new Request('https://api.test/users/1'))
  assert.equal(await response.json(), '/users/{id}')
})

test("OpenAPI 3.2's methods", async (t) => {
  const item = { query: named('query'), additionalOperations: { PURGE: named('purge') } }
  await serve(t, documentOf({ '/a': item }, {}, '3.2.0'))
  assert.deepEqual([await bodyOf('QUERY /a'), await bodyOf('PURGE /a')], ['query', 'purge'])
})
