import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createParser } from 'eventsource-parser'
import { HttpResponse } from '../../support/standin.js'
import { bodyOf, call, content, documentOf, ref, serve, SHELTER } from './support.js'

const prefer = (value) => ({ headers: { prefer: value } })
const accept = (value) => ({ headers: { accept: value } })
const answering = (responses, schemas, version) =>
  documentOf({ '/': { get: { responses } } }, schemas, version)
const constants = (values) => ({
  type: 'object',
  properties: Object.fromEntries(Object.entries(values).map(([name, it]) => [name, { const: it }])),
})

test('Prefer chooses a status or an example, through a reference to a reference', async (t) => {
  const { server } = await serve(t, SHELTER)
  for (const header of [
    'code=404',
    'example=adopted',
    'code=404, example="adopted"',
    'wait=1;Code=404',
  ]) {
    const { status, body } = await call('GET /pets/1', prefer(header))
    assert.deepEqual([status, body], [404, { message: 'Adopted' }])
  }
  assert.equal((await bodyOf('GET /pets/featured', prefer('example=dog'))).name, 'Zoë')
  server.verify()
})

test('a preference that cannot be met fails loudly', async (t) => {
  const { server } = await serve(t, SHELTER)
  assert.match(
    (await bodyOf('GET /pets/1', prefer('code=418'))).detail,
    /must be 200 or 404, but is 418/,
  )
  assert.match(
    (await bodyOf('GET /pets/featured', prefer('example=dgo'))).detail,
    /There are: cat, dog/,
  )
  assert.throws(server.verify, /418.*dgo/s)
})

test('the lowest success is the default, and ranges and `default` stand for the rest', async (t) => {
  const says = (text) => content({ const: text })
  await serve(
    t,
    answering({
      default: says('other'),
      '4xx': says('client'),
      202: says('later'),
      201: says('made'),
    }),
  )
  const seen = async (header) => {
    const { status, body } = await call('GET /', header && prefer(header))
    return `${status} ${body}`
  }
  assert.deepEqual(
    [await seen(), await seen('code=429'), await seen('code=503')],
    ['201 made', '429 client', '503 other'],
  )
})

test('Accept chooses the form', async (t) => {
  const schema = constants({ a: 1 })
  const forms = {
    'application/xml': { schema },
    'application/hal+json': { schema },
    'text/plain': {},
  }
  const { server } = await serve(t, answering({ 200: { content: forms } }))
  for (const [header, type] of [
    ['*/*', 'application/hal+json'],
    ['application/json', 'application/hal+json'],
    ['text/*', 'text/plain'],
    ['Application/XML, */*', 'application/xml'],
    ['application/xml;q=0.5, text/plain;q=0.9', 'text/plain'],
    ['*/*, application/hal+json;q=0', 'application/xml'],
  ]) {
    assert.deepEqual([header, (await call('GET /', accept(header))).type], [header, type])
  }
  server.verify()
  assert.equal((await call('GET /', accept('image/png'))).status, 406)
  assert.throws(server.verify, /"Accept" must allow application\/xml or/)
})

test('XML follows the schema, and text stays text', async (t) => {
  const Pet = {
    type: 'object',
    xml: { name: 'pet', prefix: 'p', namespace: 'urn:pets' },
    properties: {
      id: { const: '"7"', xml: { attribute: true } },
      'the name': { const: '<Tom & Jerry>' },
      tags: {
        type: 'array',
        example: ['a', 'b'],
        xml: { wrapped: true },
        items: { xml: { name: 'tag' } },
      },
      toy: { type: 'array', example: [1, 2] },
    },
  }
  await serve(t, answering({ 200: content(ref('Pet'), 'application/xml') }, { Pet }))
  assert.equal(
    await bodyOf('GET /'),
    '<?xml version="1.0" encoding="UTF-8"?>\n<p:pet xmlns:p="urn:pets" id="&#34;7&#34;"><the_name>&#60;Tom &#38; Jerry&#62;</the_name><tags><tag>a</tag><tag>b</tag></tags><toy>1</toy><toy>2</toy></p:pet>',
  )
})

for (const [type, schema, expected] of [
  ['text/plain', { const: 'pong' }, 'pong'],
  ['text/plain', { const: 5 }, '5'],
  ['text/plain', { type: 'string', enum: ['up'], example: 'wrong' }, 'up'],
  ['application/xml', { type: 'object', example: '<a/>' }, '<a/>'],
  ['text/csv', { const: [{ a: 1, b: 'x,"y"' }] }, 'a,b\r\n1,"x,""y"""\r\n'],
  ['application/x-www-form-urlencoded', constants({ a: 'b c', n: [1, 2] }), 'a=b+c&n=1&n=2'],
  ['application/x-ndjson', constants({ a: 1 }), '{"a":1}\n'.repeat(3)],
  ['application/json-seq', constants({ a: 1 }), '\x1e{"a":1}\n'.repeat(3)],
  ['text/event-stream', constants({ a: 1 }), 'data: {"a":1}\n\n'.repeat(3)],
  ['text/event-stream', { type: 'string', example: 'data: x\n\n' }, 'data: x\n\n'],
  ['application/octet-stream', { type: 'string', format: 'binary', example: 'raw' }, 'raw'],
]) {
  test(`a body of ${type}`, async (t) => {
    await serve(t, answering({ 200: content(schema, type) }))
    const response = await call('GET /')
    assert.deepEqual([response.type, response.body], [type, expected])
  })
}

test("OpenAPI 3.2's itemSchema gives events, with JSON in their data", async (t) => {
  const data = {
    type: 'string',
    contentMediaType: 'application/json',
    contentSchema: constants({ n: 1 }),
  }
  const itemSchema = { type: 'object', properties: { event: { const: 'tick\nid: 9' }, data } }
  await serve(
    t,
    answering({ 200: { content: { 'text/event-stream': { itemSchema } } } }, {}, '3.2.0'),
  )
  const events = []
  createParser({ onEvent: (event) => events.push(event) }).feed(await bodyOf('GET /'))
  assert.deepEqual(events, Array(3).fill({ id: undefined, event: 'tick id: 9', data: '{"n":1}' }))
})

test('documented headers are sent, but none that would mislead a client', async (t) => {
  const headers = {
    'X-Rate-Limit': { schema: { type: 'integer', minimum: 5, maximum: 5 } },
    'X-Note': { example: 'a\r\nX-Injected: 1' },
    'Not a name': {},
    Link: { example: '<https://api.test/?page=2>; rel="next"' },
    'Content-Encoding': { example: 'gzip' },
  }
  await serve(t, answering({ 200: { headers } }))
  assert.deepEqual(
    [...(await call('GET /')).headers],
    [
      ['x-note', 'a X-Injected: 1'],
      ['x-rate-limit', '5'],
    ],
  )
})

test('mock() takes a status, an example, a body or a resolver', async (t) => {
  const { api, server } = await serve(t, SHELTER)
  const answer = async (...mock) => {
    server.use(api.mock('getPet', ...mock))
    const { status, body } = await call('GET /pets/3')
    return [status, body]
  }
  const rex = { id: 3, name: 'Rex' }
  assert.deepEqual(await answer(404), [404, { message: 'Adopted' }])
  assert.deepEqual(await answer('adopted'), [404, { message: 'Adopted' }])
  assert.deepEqual(await answer({ status: 404, body: { message: 'No' } }), [404, { message: 'No' }])
  assert.deepEqual(await answer(({ params }) => ({ body: { ...rex, id: +params.petId } })), [
    200,
    rex,
  ])
  assert.deepEqual(await answer(() => HttpResponse.json(rex)), [200, rex])
  assert.deepEqual(await answer(() => {}), [200, rex], 'the next handler answers')
  assert.deepEqual(await answer({ status: 503, body: 'Down' }, { validate: false, once: true }), [
    503,
    'Down',
  ])
  assert.equal((await call('GET /pets/3')).status, 200)
  assert.equal(server.requests('getPet').length, 8)
  server.verify()
})

test('a resolver can read the body, and a mock can have conditions', async (t) => {
  const { api, server } = await serve(t, SHELTER)
  const resolver = async ({ request }) => ({
    body: { id: 9, ...(await request.json()) },
    headers: { etag: 'a' },
  })
  server.use(api.mock('POST /pets', resolver, { body: { name: 'Rex' } }))
  const { status, body, headers } = await call('POST /pets', { body: { name: 'Rex' } })
  assert.deepEqual([status, body, headers.get('etag')], [201, { id: 9, name: 'Rex' }, 'a'])
  assert.equal((await call('POST /pets', { body: { name: 'Tom' } })).headers.get('etag'), null)
})

test('a mock that breaks the contract is refused where it is declared', async (t) => {
  const { api, server } = await serve(t, SHELTER)
  assert.throws(() => api.mock('getPet', 500), /must be 200 or 404, but is 500.*validate: false/s)
  assert.throws(() => api.mock('getPet', { body: { id: 1 } }), /"name" is required/)
  assert.throws(() => api.mock('getPet', 'adoptd'), /Did you mean "adopted"/)
  assert.throws(() => api.mock('getPet', { id: 1, name: 'Rex' }), /Data goes in \{ body \}/)
  assert.throws(() => api.mock('getPet', 200, { tims: 2 }), /Did you mean "times"/)
  assert.throws(() => api.mock('getPet', 200, 'once'), /options as an object/)

  server.use(api.mock('getPet', () => ({ body: { id: 1 } })))
  assert.deepEqual(await bodyOf('GET /pets/1'), { id: 1 })
  assert.throws(
    server.verify,
    /answer to GET .* breaks the contract of getPet.*"name" is required/s,
  )
})
