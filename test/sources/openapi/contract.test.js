import assert from 'node:assert/strict'
import { test } from 'node:test'
import { delay, http, HttpResponse } from '../../support/standin.js'
import { bodyOf, call, content, documentOf, giving, named, ref, serve, SHELTER } from './support.js'

const taking = (schema, type) => ({
  '/': { post: named('ok', { requestBody: content(schema, type) }) },
})
const detailOf = async (line, init) => (await bodyOf(line, init)).detail

test('a request that breaks the contract gets a problem, and fails verify()', async (t) => {
  const { server } = await serve(t, SHELTER)
  const { status, type, body } = await call('POST /pets', { body: { tags: ['a', 2] } })
  assert.deepEqual([status, type], [400, 'application/problem+json'])
  assert.deepEqual(body, {
    type: 'about:blank',
    title: 'Bad Request',
    status: 400,
    detail:
      'The field "name" is required. The field "tags[1]" must be a string, but is an integer.',
    errors: [
      { in: 'body', pointer: '#/name', detail: 'The field "name" is required.' },
      {
        in: 'body',
        pointer: '#/tags/1',
        detail: 'The field "tags[1]" must be a string, but is an integer.',
      },
    ],
  })
  assert.throws(
    server.verify,
    /POST https:\/\/api.test\/pets breaks the contract of createPet.*"name"/s,
  )
})

test('each part of a request is checked', async (t) => {
  await serve(t, SHELTER)
  const json = { 'content-type': 'application/json; charset=utf-8' }
  assert.equal(
    await detailOf('GET /pets?limit=51'),
    'The query parameter "limit" must be at most 50.',
  )
  assert.match(await detailOf('GET /pets/rex'), /path parameter "petId" must be an integer/)
  assert.equal(await detailOf('POST /pets'), 'The body is required.')
  assert.equal(
    await detailOf('POST /pets', { body: '{', headers: json }),
    'The body is not valid JSON.',
  )
  assert.match(
    await detailOf('POST /pets', { body: '['.repeat(1e5) + ']'.repeat(1e5), headers: json }),
    /over the limit/,
  )
  assert.equal((await call('POST /pets', { body: '{"name":"Rex"}' })).status, 415)
  assert.equal(
    (await call('POST /pets', { body: '{"name":"Rex","id":1}', headers: json })).status,
    201,
  )
})

test('validate: false lets anything through', async (t) => {
  const { server } = await serve(t, SHELTER, { validate: false })
  assert.equal(
    (await call('POST /pets', { body: 'junk', headers: { accept: 'image/png' } })).status,
    201,
  )
  assert.equal(typeof (await bodyOf('GET /pets/rex')).id, 'number')
  server.verify()
})

const LIST = { type: 'array', items: { type: 'integer' }, minItems: 2 }
const POINT = {
  type: 'object',
  required: ['x', 'y'],
  properties: { x: { type: 'integer' }, y: { type: 'boolean' } },
}

for (const [parameter, sound, ...broken] of [
  [{ in: 'query', schema: LIST }, '?p=1&p=2', '?p=1,2', '?p=1&p=x', ''],
  [{ in: 'query', schema: LIST, explode: false }, '?p=1,2', '?p=1'],
  [{ in: 'query', schema: LIST, style: 'pipeDelimited' }, '?p=1|2', '?p=1,2'],
  [{ in: 'query', schema: LIST, style: 'spaceDelimited' }, '?p=1%202', '?p=1|2'],
  [{ in: 'query', schema: POINT }, '?x=1&y=true', '?x=1', '?x=1&y=2'],
  [{ in: 'query', schema: POINT, explode: false }, '?p=x,1,y,true', '?p=x,1'],
  [{ in: 'query', schema: POINT, style: 'deepObject' }, '?p[x]=1&p[y]=false', '?p[x]=a&p[y]=false'],
  [{ in: 'query', ...content(POINT) }, '?p={"x":1,"y":true}', '?p={"x":"1","y":true}'],
  [{ in: 'query', schema: { type: 'string', maxLength: 3 } }, '?p=007', '?p=a&p=b'],
  [
    { in: 'query', schema: { format: 'uri' } },
    '?p=http://[::1]/a%2520b',
    '?p=/a',
    '?p=x:a%20b',
    '?p=x:%25z',
    '?p=x:[1]',
  ],
  [{ in: 'query', schema: { type: 'number', multipleOf: 0.1 } }, '?p=0.3', '?p=0.35', '?p='],
  [{ in: 'query', schema: { type: 'integer' }, allowEmptyValue: true }, '?p=', '?p=0x10'],
  [{ in: 'query', schema: { anyOf: [{ type: 'integer' }, { const: 'all' }] } }, '?p=3', '?p=some'],
  [
    { in: 'querystring', ...content(POINT, 'application/x-www-form-urlencoded') },
    '?x=1&y=true',
    '?x=1',
  ],
  [{ in: 'path', schema: LIST }, '1,2', '1'],
  [{ in: 'path', schema: POINT, explode: true }, 'x=1,y=true', 'x=1'],
  [{ in: 'path', schema: LIST, style: 'label', explode: true }, '.1.2', '.1.x'],
  [{ in: 'path', schema: LIST, style: 'matrix' }, ';p=1,2', ';p=1'],
  [{ in: 'path', schema: POINT, style: 'matrix', explode: true }, ';x=1;y=true', ';x=1'],
  [{ in: 'header', schema: LIST }, { p: '1, 2' }, { p: '1' }, {}],
  [{ in: 'cookie', schema: { type: 'integer' } }, { cookie: 'a=b; p=1' }, { cookie: 'p=x' }, {}],
]) {
  test(`a parameter in the ${parameter.in}, as in ${JSON.stringify(sound)}`, async (t) => {
    const get = named('ok', { parameters: [{ name: 'p', required: true, ...parameter }] })
    await serve(t, documentOf({ [parameter.in === 'path' ? '/{p}' : '/']: { get } }))
    const send = (it) =>
      typeof it === 'string' ? call(`GET /${it}`) : call('GET /', { headers: it })
    assert.equal((await send(sound)).body, 'ok')
    for (const request of broken) assert.equal((await send(request)).body.errors[0].parameter, 'p')
  })
}

test('forms are read by their schema', async (t) => {
  const file = { type: 'string', format: 'binary' }
  const schema = { type: 'object', required: ['ids'], properties: { ids: LIST, at: POINT, file } }
  const { content: multipart } = content(schema, 'multipart/form-data')
  const paths = taking(schema, 'application/x-www-form-urlencoded')
  Object.assign(paths['/'].post.requestBody.content, multipart)
  await serve(t, documentOf(paths))
  for (const text of [
    'ids=1&ids=2',
    'ids=1,2',
    'ids[]=1&ids[]=2',
    'ids[0]=1&ids[1]=2&at[x]=1&at[y]=true',
  ]) {
    assert.equal(await bodyOf('POST /', { body: new URLSearchParams(text) }), 'ok')
  }
  const body = new FormData()
  body.append('file', new Blob([Uint8Array.of(255)]))
  body.append('at', new Blob(['{"x":1}'], { type: 'application/json' }))
  assert.equal(
    await detailOf('POST /', { body }),
    'The field "ids" is required. The field "at.y" is required.',
  )
})

test('a fault is reported against the alternative that was meant', async (t) => {
  const variant = (tag, name) => ({
    required: [name],
    properties: { type: { const: tag }, [name]: { type: 'integer' } },
  })
  const schemas = { Card: variant('Card', 'number'), Bank: variant('Bank', 'iban') }
  for (const more of [{}, { discriminator: { propertyName: 'type' } }]) {
    const { server } = await serve(
      t,
      documentOf(taking({ oneOf: [ref('Card'), ref('Bank')], ...more }), schemas),
    )
    assert.equal(
      await detailOf('POST /', { body: { type: 'Bank' } }),
      'The field "iban" is required.',
    )
    server.close()
  }
})

test("a request is held to the author's intent", async (t) => {
  const properties = {
    owner: { nullable: true, allOf: [POINT] },
    overlap: { oneOf: [{ properties: { a: {} } }, { properties: { b: {} } }] },
    code: { type: 'string', pattern: '^[\\w\\_]+$' },
    java: { type: 'string', pattern: '^a++$' },
  }
  const schema = {
    allOf: [{ required: ['id'] }, { properties: { id: { readOnly: true }, ...properties } }],
  }
  await serve(t, documentOf(taking(schema), {}, '3.0.3'))
  assert.equal(
    await bodyOf('POST /', { body: { owner: null, overlap: { a: 1 }, code: 'a_1', java: 'a' } }),
    'ok',
  )
  assert.match(await detailOf('POST /', { body: { overlap: { a: 1, b: 2 } } }), /exactly one/)
  assert.match(await detailOf('POST /', { body: { code: 'a b' } }), /must match the pattern/)
})

test('check() holds hand-written handlers to the contract', async (t) => {
  const { api, server } = await serve(t, SHELTER)
  const verdictOn = async (resolver, path = '/pets/1') => {
    server.resetHandlers(...api.check(http.get('https://api.test/*', resolver)))
    const response = await call(`GET ${path}`).catch(() => ({}))
    try {
      server.verify()
      return [response.status, 'sound']
    } catch (error) {
      return [response.status, error.message.split('\n').at(-1).trim()]
    }
  }
  const rex = { id: 1, name: 'Rex' }
  const json = (body, status) => () => delay(1).then(() => HttpResponse.json(body, { status }))
  assert.deepEqual(await verdictOn(json(rex)), [200, 'sound'])
  assert.deepEqual(await verdictOn(HttpResponse.error), [undefined, 'sound'])
  assert.deepEqual(await verdictOn(json({ id: 1 })), [200, 'The field "name" is required.'])
  assert.deepEqual(await verdictOn(json({ ...rex, pin: '1' })), [
    200,
    'The field "pin" is write-only, and must not be sent.',
  ])
  assert.deepEqual(await verdictOn(json(rex, 201)), [
    201,
    'The status must be 200 or 404, but is 201.',
  ])
  assert.deepEqual(await verdictOn(() => new Response()), [200, 'The body is required.'])
  assert.match((await verdictOn(() => HttpResponse.text('Rex')))[1], /must be application\/json/)
  assert.equal((await verdictOn(json(rex), '/pets/rex'))[0], 400)
  assert.match((await verdictOn(json(rex), '/pet/1'))[1], /no operation in the document/)
})

test('an uploaded file is not held to what its schema says of text', async (t) => {
  const file = { type: 'string', format: 'binary', minLength: 20 }
  const properties = {
    photo: file,
    scan: { type: 'string', format: 'byte' },
    pages: { type: 'array', items: file, maxItems: 2 },
    count: { type: 'integer' },
  }
  const requestBody = content({ type: 'object', properties }, 'multipart/form-data')
  await serve(t, documentOf({ '/': { post: giving({ const: 1 }, { requestBody }) } }))
  const upload = (...names) => {
    const body = new FormData()
    for (const name of names) body.append(name, new File(['x'.repeat(99)], 'a.png'))
    return bodyOf('POST /', { body })
  }
  assert.equal(await upload('photo', 'scan', 'pages', 'pages'), 1)
  assert.equal(await upload('pages'), 1)
  assert.deepEqual(
    (await upload('count', 'pages', 'pages', 'pages')).errors.map(({ pointer }) => pointer),
    ['#/count', '#/pages'],
  )
})

test('a number or a list that is written wrongly in a query is told what is wrong', async (t) => {
  const parameters = Object.entries({
    count: { type: 'integer' },
    ratio: { type: 'number' },
    ids: { type: 'array', items: { type: 'integer' } },
  }).map(([name, schema]) => ({ name, in: 'query', schema }))
  await serve(t, documentOf({ '/': { get: giving({ const: 1 }, { parameters }) } }))
  assert.match((await bodyOf('GET /?count=1.5')).detail, /must be an integer, but is a number/)
  assert.match((await bodyOf('GET /?ratio=1e999')).detail, /must be a finite number/)
  assert.match((await bodyOf('GET /?ids=[1,2]')).detail, /"ids\[0\]" must be an integer/)
  assert.match((await bodyOf('GET /', { headers: { prefer: 'code=x' } })).detail, /is no number/)
})
