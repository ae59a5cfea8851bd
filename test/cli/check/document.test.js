import assert from 'node:assert/strict'
import { test } from 'node:test'
import { API, entry, findings, har, json, mocksFile } from './support.js'

const [string, integer] = [{ type: 'string' }, { type: 'integer' }]
const object = (properties, more) => ({ type: 'object', properties, ...more })
const ok = (schema, status = 200) => ({
  responses: { [status]: { content: { 'application/json': { schema } } }, default: {} },
})
const documentOf = (paths, url = API) => ({ openapi: '3.1.0', servers: [{ url }], paths })
const PET = object({ id: integer, name: string }, { required: ['id'] })
const pet = { id: 1, name: 'Rex' }

/** What the mock sends, the schema, and the findings. */
const SHAPES = {
  'values that break only value rules': [
    { id: 0.5, kind: 'x' },
    object({ id: integer, kind: { enum: ['a'] } }),
    [],
  ],
  'a lost field': [{ ...pet, tag: 'a' }, PET, ['error missing-field /tag']],
  'another type': [[{ ...pet, id: '1' }], { type: 'array', items: PET }, ['error type /*/id']],
  'a new field': [{ id: 1 }, PET, ['note extra-field /name']],
  'null and an empty list': [
    { a: null, b: [] },
    object({ a: PET, b: { type: 'array', items: PET } }),
    [],
  ],
  'a map': [
    { ada: pet, bob: { id: 'x', name: 'y' } },
    { additionalProperties: PET },
    ['error type /*/id'],
  ],
  'a free-form object': [{ any: { thing: 1 } }, { type: 'object' }, []],
  'an alternative': [{ b: 1 }, { oneOf: [object({ a: string }), object({ b: integer })] }, []],
  'no alternative': [
    { c: 1 },
    { oneOf: [object({ a: string }), object({ b: integer })] },
    ['error missing-field /c'],
  ],
  'allOf with a bare description': [
    { id: 'x', name: 'y' },
    { allOf: [PET, object({ id: { description: 'a' } })] },
    ['error type /id'],
  ],
  'a write-only field': [
    { password: 'x' },
    object({ password: { ...string, writeOnly: true } }),
    ['error missing-field /password'],
  ],
  'a field that is only required': [{ ...pet, tag: 1 }, { ...PET, required: ['tag'] }, []],
  'a broken reference': [pet, { $ref: '#/nowhere' }, ['skip']],
}

test('bodies are compared with schemas, by shape', async (t) => {
  const cases = Object.entries(SHAPES)
  const { lines } = await findings(
    t,
    {
      'mocks.ts': mocksFile(cases.map(([, [mock]], at) => json(`/${at}`, mock))),
      'api.json': documentOf(
        Object.fromEntries(cases.map(([, [, schema]], at) => [`/${at}`, { get: ok(schema) }])),
      ),
    },
    'api.json',
  )
  assert.deepEqual(
    Object.fromEntries(
      cases.map(([title], at) => [title, lines[at].map((it) => it.replace(/ api\.json#.*/, ''))]),
    ),
    Object.fromEntries(cases.map(([title, [, , expected]]) => [title, expected])),
  )
})

test('each handler is held to its own operation', async (t) => {
  const { lines } = await findings(
    t,
    {
      'mocks.ts': mocksFile([
        json('/v1/pets/:id', pet),
        json('/v1/pets', pet, {}, 'post'),
        json('/v1/owners', []),
        json('https://other.test/v1/pets/:id', { other: true }),
        json('*/shops/:id', { id: 'x', name: 'y' }),
        `http.get(/toys$/, () => HttpResponse.json({ id: 'x', name: 'y' }))`,
        `http.get('${API}/v1/files', () => HttpResponse.text('a'), { query: { kind: 'b' } })`,
        `ws.link('wss://api.test').addEventListener('connection', () => {})`,
      ]),
      'api.json': documentOf(
        {
          '/pets/search': { get: ok({ type: 'array' }) },
          '/pets/{petId}': { get: ok(PET) },
          '/pets': { post: ok(PET, 201) },
          '/shops/{id}': { get: ok(PET) },
          '/toys': { get: ok(PET) },
          '/files': { get: ok(PET) },
        },
        `${API}/v1`,
      ),
    },
    'api.json',
  )
  assert.deepEqual(lines, [
    [],
    ['error status'],
    ['error operation'],
    ["skip It is not at the document's server."],
    ['error type /id'],
    ['error type /id'],
    ['error content-type'],
    ['skip WebSockets are not compared.'],
  ])
})

test('mocks under another prefix fail until --base-url names it', async (t) => {
  const files = {
    'mocks.ts': mocksFile([
      `http.get('/proxy/pets/:id', () => HttpResponse.json(${JSON.stringify(pet)}))`,
    ]),
    'api.json': documentOf({ '/pets/{id}': { get: ok(PET) } }),
  }
  const without = await findings(t, files, 'api.json')
  assert.equal(without.code, 1)
  assert.match(without.lines[0][0], /--base-url/)
  const named = await findings(t, files, 'api.json', '--base-url', '/proxy')
  assert.deepEqual([named.code, named.lines], [0, [[]]])
})

test('a document or a recording may be the mocks', async (t) => {
  const old = documentOf({ '/pets/{id}': { get: ok(PET) } })
  const current = documentOf({ '/pets/{id}': { get: ok(object({ id: integer })) } })
  const byDocument = await findings(t, { 'old.json': old, 'api.json': current }, 'api.json')
  assert.deepEqual(byDocument.lines, [['error missing-field /name']])
  assert.equal(byDocument.report.handlers[0].place, 'old.json#/paths/~1pets~1{id}/get')

  const recording = har(entry('/pets/7?full=1', pet), entry('/pets/a%20b', { id: 'x' }))
  const byRecording = await findings(t, { 'old.har': recording, 'api.json': current }, 'api.json')
  assert.deepEqual(byRecording.lines, [['error missing-field /name'], ['error type /id']])
})

test("a field that the mocks' document calls optional need not be in a recording", async (t) => {
  const { lines } = await findings(
    t,
    {
      'mocks.ts': `import { fromOpenApi } from 'standin/openapi'\nexport default await fromOpenApi('api.json')`,
      'api.json': documentOf({ '/a': { get: ok(PET) }, '/b': { get: ok(PET) } }),
      'real.har': har(entry('/a', { id: 1 }), entry('/b', { name: 'x' })),
    },
    'real.har',
  )
  assert.deepEqual(lines, [['note possible-drift /name'], ['error missing-field /id']])
})

const LOOKUP = {
  'mocks.ts': mocksFile([
    json('/pets', [pet]),
    `http.get('${API}/pets/:id', ({ params }) =>
      params.id === '42' ? HttpResponse.json({ id: '42', name: 'Tom' }) :
      params.id === '1' ? HttpResponse.json({ name: 'Rex' }) : new HttpResponse(null, { status: 404 }))`,
    json('/me', {}, { status: 401 }),
  ]),
  'api.json': documentOf({
    '/pets': { get: ok({ type: 'array', items: PET }) },
    '/pets/{id}': { get: ok(PET) },
    '/me': { get: ok(PET) },
  }),
}

test('--param comes before the id of a listed item, unless the mock lacks that item', async (t) => {
  const withId = (id) => findings(t, LOOKUP, 'api.json', '--param', `id=${id}`)
  assert.deepEqual((await withId(42)).lines[1], ['error type /id'])
  const { lines, stdout } = await withId(7)
  assert.deepEqual(lines[1], ['note extra-field /id'])
  assert.match(stdout, /The document requires `id`, and the mock lacks it/)
})

test('--min fails a check that compared too few handlers', async (t) => {
  assert.equal((await findings(t, LOOKUP, 'api.json', '--min', '66')).code, 0)
  const { code, stderr } = await findings(t, LOOKUP, 'api.json', '--min', '67')
  assert.equal(code, 1)
  assert.match(stderr, /Only 2 of 3 handlers could be compared, which is below the minimum of 67%/)
})
