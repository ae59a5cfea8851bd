import assert from 'node:assert/strict'
import { test } from 'node:test'
import { API, entry, findings, har, json, mocksFile, origin, run } from './support.js'

const UUIDS = ['0b9c6c1e-6f5e-4c0a-9d55-3f1b2a7c8d90', 'f47ac10b-58cc-4372-a567-0e02b2c3d479']
const person = { name: 'a', age: 1 }

/** What the mock sends, what the server sends, and the findings. */
const SHAPES = {
  'other values': [{ id: 1, tags: ['a'] }, { id: 2.5, tags: ['b', 'c'] }, []],
  'a lost field': [{ user: person }, { user: { age: 2 } }, ['error missing-field /user/name']],
  'another type': [{ id: 1 }, { id: '1' }, ['error type /id']],
  'a new envelope': [[person], { items: [person] }, ['error type']],
  'a new field': [{ id: 1 }, { id: 1, 'a~b': 2 }, ['note extra-field /a~0b']],
  'a change in items': [[{ id: 1 }], [{ id: 'a' }, { id: 'b' }], ['error type /*/id']],
  'a field of only some real items': [[person], [{ name: 'b' }, person], []],
  'a field of only some mocked items': [
    [{ name: 'b' }, person],
    [{ name: 'c' }],
    ['note possible-drift /*/age'],
  ],
  'an empty real list': [{ list: [person] }, { list: [] }, ['skip /list']],
  'an empty mocked list': [{ list: [] }, { list: [person] }, ['skip /list']],
  'a real null': [{ boss: person }, { boss: null }, ['skip /boss']],
  'a mocked null': [{ boss: null }, { boss: person }, ['skip /boss']],
  'blanks that the server omits': [{ id: 1, a: null, b: [] }, { id: 1 }, ['skip /a', 'skip /b']],
  'null beside a value': [[{ a: 1 }], [{ a: null }, { a: 'x' }], ['error type /*/a']],
  'a map by number': [{ 1: person }, { 872: person, 9: person }, []],
  'a map by UUID': [{ a: person }, { [UUIDS[0]]: person, [UUIDS[1]]: person }, []],
  'a map by prefixed id': [{ u1: true }, { cus_NffrFeUfNV2Hib: false }, []],
  'a map by currency': [{ USD: 1, EUR: 2 }, { EUR: 1, GBP: 3 }, []],
  'a map by address': [{ 'a@b.test': 1 }, { 'c@d.test': 2 }, []],
  'a map by name': [{ ada: person, bob: person }, { eve: person }, []],
  'a map by counter': [{ user1: 5 }, { user7: 5, user8: 1 }, []],
  'a map by date': [{ '2024-01-01': 5 }, { '2026-03-04': 5 }, []],
  'free-form tags': [{ tags: { team: 'a' } }, { tags: {} }, ['note possible-drift /tags/team']],
  'metadata with fixed fields': [
    { metadata: { page: 1, total: 2 } },
    { metadata: { page: 1 } },
    ['error missing-field /metadata/total'],
  ],
  'an empty map': [{ 1: person }, {}, ['skip ']],
  'ids beside fields': [{ total: 1, 7: person }, { total: 2, 9: person }, []],
  'a change inside a map': [
    { 1: person },
    { [UUIDS[0]]: { age: 1 } },
    ['error missing-field /*/name'],
  ],
  'a renamed envelope': [
    { user: person },
    { account: person },
    ['error missing-field /user', 'note extra-field /account'],
  ],
  'one of two like objects': [
    { author: person, editor: person },
    { author: person },
    ['error missing-field /editor'],
  ],
  'numbered fields': [{ line1: 'a', line2: 'b' }, { line1: 'a' }, ['error missing-field /line2']],
  'a lone field with a digit': [{ oauth2: 'a' }, {}, ['error missing-field /oauth2']],
  'a field with digits': [
    { id: 1, sha256: 'a', image_512: 'a' },
    { id: 1 },
    ['error missing-field /sha256', 'error missing-field /image_512'],
  ],
  'names that objects inherit': [
    { constructor: 1 },
    { toString: 1 },
    ['error missing-field /constructor', 'note extra-field /toString'],
  ],
  'members of a union': [
    [{ __typename: 'A', a: 1 }],
    [
      { __typename: 'B', b: 1 },
      { __typename: 'A', a: 2 },
    ],
    [],
  ],
}

test('bodies are compared by shape', async (t) => {
  const cases = Object.entries(SHAPES)
  const { lines, stdout } = await findings(
    t,
    {
      'mocks.ts': mocksFile(cases.map(([, [mock]], at) => json(`/${at}`, mock))),
      'real.har': har(cases.map(([, [, real]], at) => entry(`/${at}`, real))),
    },
    'real.har',
  )
  assert.deepEqual(
    Object.fromEntries(cases.map(([title], at) => [title, lines[at]])),
    Object.fromEntries(cases.map(([title, [, , expected]]) => [title, expected])),
  )
  assert.doesNotMatch(stdout, /0b9c6c1e|d\.test|cus_/)
})

test('the report names the handler, its line and the pointer', async (t) => {
  const files = {
    'mocks.ts': mocksFile([json('/me', { id: 1, user: person }), json('/unseen', {})]),
    'real.har': har(entry('/me', { id: 'secret-value', user: { age: 1, '\x1b[2J': 1 } })),
  }
  const { code, stdout } = await run(t, files, 'mocks.ts', '--against', 'real.har')
  assert.equal(code, 1)
  assert.equal(
    stdout,
    `Not compared: No recorded request matches it.
  GET https://api.test/unseen  mocks.ts:5

GET https://api.test/me  mocks.ts:4
  error  \`id\` is a string on the server, and a number in the mock.  (200 /id)
  error  The server no longer sends \`user.name\`.  (200 /user/name)
  note   Only the server sends \`user.\\u001b[2J\`.  (200 /user/\\u001b[2J)

Compared 1 of 2 handlers: 2 errors, 1 note.
`,
  )
})

test('a note fails only with --strict, and --ignore leaves a part out', async (t) => {
  const files = {
    'mocks.ts': mocksFile([json('/a', [{ id: 1 }])]),
    'real.har': har(entry('/a', [{ id: 1, meta: 1 }])),
  }
  const codes = [[], ['--strict'], ['--strict', '--ignore', '/*/meta', '--ignore', '/x']].map(
    async (flags) => (await findings(t, files, 'real.har', ...flags)).code,
  )
  assert.deepEqual(await Promise.all(codes), [0, 1, 0])
})

test('statuses and content types', async (t) => {
  const { lines } = await findings(
    t,
    {
      'mocks.ts': mocksFile([
        json('/gone', {}),
        json('/created', { id: 1 }, {}, 'post'),
        json('/html', {}),
        json('/dialect', {}),
        json('/mostly', { id: 1 }),
        json('/outage', {}),
        json('/cached', { id: 1 }),
        json('/lost', { id: 1 }),
        json('/broken', { id: 1 }),
      ]),
      'real.har': har(
        entry('/gone', {}, { status: 404 }),
        entry('/created', { id: 'a' }, { method: 'POST', status: 201 }),
        entry('/html', '<p>', { type: 'text/html' }),
        entry('/dialect', {}, { type: 'application/hal+json' }),
        entry('/mostly', { id: 2 }, { type: 'Application/JSON; charset=utf-8' }),
        entry('/mostly?page=x', {}, { status: 400 }),
        entry('/outage', {}, { status: 503 }),
        entry('/outage', {}, { method: 'TRACE' }),
        entry('/cached', { id: 2 }),
        entry('/cached', undefined, { status: 304 }),
        entry('/lost', undefined),
        entry('/broken', '{"id":'),
      ),
    },
    'real.har',
  )
  assert.deepEqual(lines, [
    ['error status'],
    ['error status', 'error type /id'],
    ['error content-type'],
    ['note possible-drift'],
    ['skip The server answers 400, and the mock 200. Other requests agree.'],
    ['skip The recorded request got a 503.'],
    [],
    ['skip The body was not recorded, or is too large.'],
    ['error body'],
  ])
})

test('a recording of another origin counts, but not its pages', async (t) => {
  const { lines } = await findings(
    t,
    {
      'mocks.ts': mocksFile([
        json('/users', [{ id: 7 }]),
        `http.get('${API}/users/:id', ({ params }) => params.id === '7' ? HttpResponse.json({ id: 7 }) : new Response(null, { status: 404 }))`,
        `http.get('/relative', () => HttpResponse.json({ a: 1 }))`,
      ]),
      'real.har': har(
        entry('https://app.test/users', '<p>', { type: 'text/html' }),
        entry('https://staging.test/users', [{ id: 900 }]),
        entry('https://staging.test/users/900', { id: '900' }),
        entry('https://app.test/relative', { a: 2 }),
      ),
    },
    'real.har',
  )
  assert.deepEqual(lines, [[], ['error type /id'], []])
})

test('GraphQL operations are compared one by one, with handlers or a schema as the mocks', async (t) => {
  const ask = (query, data) => entry('/graphql', { data }, { method: 'POST', sent: { query } })
  const real = har(
    ask('query A { me { id name } }', { me: { id: '1', name: 'a' } }),
    ask('query B { me { name } }', { me: { name: 7 } }),
  )
  const bySchema = await findings(
    t,
    { 's.graphql': 'type Query { me: Me } type Me { id: ID, name: String }', 'real.har': real },
    'real.har',
  )
  assert.deepEqual(bySchema.lines, [['error type /data/me/name']])
  assert.equal(bySchema.report.handlers[0].place, 's.graphql')
  const handler = `graphql.query('A', () => HttpResponse.json({ data: { me: { id: 1, name: 'b' } } }))`
  const byHand = await findings(
    t,
    { 'mocks.ts': mocksFile([handler]), 'real.har': real },
    'real.har',
  )
  assert.deepEqual(byHand.lines, [['error type /data/me/id']])
})

test('a mock that gives no answer is listed, and sends nothing on', async (t) => {
  const real = await origin(t, {})
  const resolvers = [
    `({ request }) => fetch(bypass(request))`,
    `() => passthrough()`,
    `() => { console.log('noise'); setInterval(() => {}, 1000); throw new TypeError('secret-value') }`,
    `() => delay('infinite')`,
    `() => HttpResponse.error()`,
  ]
  const { lines, code, stdout, stderr } = await findings(
    t,
    {
      'mocks.ts': mocksFile(
        resolvers.map((resolver, at) => `http.post('${real.url}/${at}', ${resolver})`),
      ),
      'real.har': har(resolvers.map((_, at) => entry(`${real.url}/${at}`, {}, { method: 'POST' }))),
    },
    'real.har',
    '--timeout',
    '1',
  )
  assert.deepEqual(lines.flat(), [
    'skip The mock calls the real network.',
    'skip The mock lets the request through.',
    'skip The resolver threw (TypeError).',
    'skip The mock gave no whole answer in 1 s.',
    'skip The mock gives a network error.',
  ])
  assert.deepEqual(real.seen, [])
  assert.equal(code, 1)
  assert.match(stderr, /No handler could be compared/)
  assert.doesNotMatch(stdout + stderr, /secret-value/)
})

test('bad input gets a line that names the fix, and no secret', async (t) => {
  const files = {
    'mocks.ts': mocksFile([]),
    'bad.ts': 'export const = 1',
    'real.har': har(),
    'cut.har': '{"log":',
    's.graphql': 'type Query { a: Int }',
  }
  const against = (...args) => ['mocks.ts', '--against', ...args]
  await Promise.all(
    [
      [['mocks.ts'], /Name the mocks and what to compare/],
      [['bad.ts', '--against', 'real.har'], /bad\.ts:1:\d+/],
      [against('none.har'), /no such file/],
      [against('cut.har'), /cut\.har:1:8.*ends too early/],
      [against('s.graphql'), /fromSchema\(schema\)\.check/],
      [against('localhost:3000'), /starts with http/],
      [against('real.har', '--rate', '2'), /--rate has no effect against a HAR/],
      [against('real.har', '--timeout', '0'), /number above 0/],
      [against('http://me:secret-value@127.0.0.1:1'), /no credentials in its URL/],
      [against('real.har', '--header', 'secret-value'), /"Name: value"/],
      [
        against('real.har', '--header', 'X-Key:', 'secret-value'),
        /quotes round the value of --header/,
      ],
      [against('real.har', '--header', 'Authorization: Bearer '), /has no value/],
    ].map(async ([args, expected]) => {
      const { code, stderr } = await run(t, files, ...args)
      assert.equal(code, 1)
      assert.match(stderr, expected)
      assert.doesNotMatch(stderr, /secret-value|dist.cli/)
    }),
  )
})
