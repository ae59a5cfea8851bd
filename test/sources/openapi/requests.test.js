import assert from 'node:assert/strict'
import { test } from 'node:test'
import { bodyOf, call, content, documentOf, giving, named, serve, SHELTER } from './support.js'

const statusOf = async (line, headers) => (await call(line, { headers })).status

test('security answers 401 unless one alternative is met, and fails no test', async (t) => {
  const paths = {
    '/usual': { get: named('usual') },
    '/open': { get: named('open', { security: [] }) },
    '/optional': { get: named('optional', { security: [{ token: [] }, {}] }) },
    '/either': {
      get: {
        security: [{ key: [], session: [] }, { basic: [] }],
        responses: { 200: content({}), 401: content({ const: 'Sign in' }) },
      },
    },
  }
  const securitySchemes = {
    token: { type: 'oauth2' },
    basic: { type: 'http', scheme: 'basic' },
    key: { type: 'apiKey', in: 'query', name: 'key' },
    session: { type: 'apiKey', in: 'cookie', name: 'sid' },
  }
  const document = {
    ...documentOf(paths),
    security: [{ token: [] }],
    components: { securitySchemes },
  }
  const { api, server } = await serve(t, document, { security: true })
  const refused = await call('GET /usual')
  assert.deepEqual(
    [refused.status, refused.headers.get('www-authenticate')],
    [401, 'Bearer realm="api"'],
  )
  assert.match(refused.body.detail, /needs the header "Authorization: Bearer/)
  assert.equal(await bodyOf('GET /either?key=a'), 'Sign in')
  server.use(api.mock('usual', 200))
  for (const [expected, line, headers] of [
    [401, 'GET /usual', { authorization: 'Basic a' }],
    [401, 'GET /usual', { authorization: 'Bearer ' }],
    [200, 'GET /usual', { authorization: 'bearer a' }],
    [200, 'GET /open'],
    [200, 'GET /optional'],
    [200, 'GET /either?key=a', { cookie: 'sid=1' }],
    [200, 'GET /either', { authorization: 'Basic a' }],
  ]) {
    assert.equal(await statusOf(line, headers), expected, `${line} ${JSON.stringify(headers)}`)
  }
  server.verify()
})

test("security reads Swagger's definitions, and is off unless it is asked for", async (t) => {
  const document = {
    swagger: '2.0',
    host: 'api.test',
    securityDefinitions: { key: { type: 'apiKey', in: 'header', name: 'X-Key' } },
    paths: { '/': { get: { security: [{ key: [] }], responses: { 204: {} } } } },
  }
  const { server } = await serve(t, document, { security: true })
  assert.deepEqual([await statusOf('GET /'), await statusOf('GET /', { 'x-key': 'a' })], [401, 204])
  server.close()
  await serve(t, document)
  assert.equal(await statusOf('GET /'), 204)
})

test('__code and __example choose a response, as Prefer does', async (t) => {
  await serve(t, SHELTER)
  assert.deepEqual(await bodyOf('GET /pets/1?__code=404'), { message: 'Adopted' })
  assert.equal((await bodyOf('GET /pets/featured?__example=dog')).name, 'Zoë')
  const body = { name: 'Rex' }
  assert.deepEqual(
    await bodyOf('POST /pets?__code=201', { body }),
    await bodyOf('POST /pets', { body }),
  )
  assert.match((await bodyOf('GET /pets/1?__code=418')).detail, /parameter "__code" cannot be met/)
})

test("documentedErrors sends the document's own body, and still fails the test", async (t) => {
  const taking = (responses) => ({
    post: {
      parameters: [{ name: 'n', in: 'query', schema: { type: 'integer' } }],
      requestBody: content({ type: 'object', required: ['name'] }),
      responses: { 200: content({}), ...responses },
    },
  })
  const says = (text) => content({ const: text })
  const paths = {
    '/both': taking({ 400: says('bad'), 422: says('unfit') }),
    '/default': taking({ default: says('other') }),
    '/none': taking({}),
  }
  const { server } = await serve(t, documentOf(paths), { documentedErrors: true })
  const answer = async (path, sent = {}) => {
    const { status, body } = await call(`POST ${path}`, { body: sent })
    return `${status} ${body.title ?? body}`
  }
  assert.equal(await answer('/both'), '422 unfit')
  assert.equal(await answer('/both?n=a', { name: 1 }), '400 bad')
  assert.equal(await answer('/default'), '400 other')
  assert.equal(await answer('/none'), '400 Bad Request')
  assert.throws(server.verify, /so it got a 422.*"name" is required/s)
})

test('stream: true gets the documented stream, whatever Accept says', async (t) => {
  const requestBody = content({ type: 'object' })
  const forms = {
    'application/json': { schema: { const: 'whole' } },
    'text/event-stream': { schema: { const: { delta: 'a' } } },
  }
  const paths = {
    '/say': { post: { requestBody, responses: { 200: { content: forms } } } },
    '/plain': { post: giving({ const: 'whole' }, { requestBody }) },
  }
  const { warnings } = await serve(t, documentOf(paths))
  const ask = (path, stream) =>
    bodyOf(`POST ${path}`, { body: { stream }, headers: { accept: 'application/json' } })
  assert.equal(await ask('/say', true), 'data: {"delta":"a"}\n\n'.repeat(3))
  assert.deepEqual([await ask('/say', false), await ask('/plain', true)], ['whole', 'whole'])
  assert.match(warnings.calls[0].arguments[0], /~1plain.*no stream is documented/)
})

test('a pattern with slashes spans segments, and a percent sign is text', async (t) => {
  const at = (id, name, pattern) => ({
    get: named(id, { parameters: [{ name, in: 'path', schema: { type: 'string', pattern } }] }),
  })
  const paths = {
    '/v1/{name}': at('tea', 'name', '^shops/[^/]+/teas/[^/]+$'),
    '/v1/{shop}': at('shop', 'shop', '^shops/[^/]+$'),
    '/v1/{parent}/teas': at('teas', 'parent', '^shops/[^/]+$'),
    '/v2/{id}': at('plain', 'id', '^[^/]+$'),
    '/100% tea': { get: named('pure') },
  }
  await serve(t, documentOf(paths))
  const urls = ['v1/shops/a/teas/b', 'v1/shops/a', 'v1/shops/a/teas', '100%25%20tea', '100%%20tea']
  const bodies = await Promise.all(urls.map((url) => bodyOf(`GET /${url}`)))
  assert.deepEqual(bodies, ['tea', 'shop', 'teas', 'pure', 'pure'])
  await assert.rejects(call('GET /v2/a/b'))
})

test('a resolver gets the query with its types', async (t) => {
  const list = { type: 'array', items: { type: 'integer' } }
  const parameters = [
    { name: 'limit', in: 'query', schema: { type: 'integer' } },
    { name: 'all', in: 'query', schema: { type: 'boolean' } },
    { name: 'id', in: 'query', schema: list },
    { name: 'crop', in: 'query', explode: false, schema: list },
  ]
  const { api, server } = await serve(t, documentOf({ '/': { get: giving({}, { parameters }) } }))
  server.use(api.mock('GET /', ({ query }) => ({ body: query })))
  assert.deepEqual(await bodyOf('GET /?limit=2&id=7&crop=1,2&other=3'), {
    limit: 2,
    id: [7],
    crop: '1,2',
    other: '3',
  })
})
