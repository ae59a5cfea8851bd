import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { parse } from 'yaml'
import { loadDocument } from '../../../src/sources/openapi/document/load.ts'
import { startMocking, untilEnd } from '../../support/mocking.js'
import { fromOpenApi } from '../../support/openapi.js'
import { startRealServer } from '../../support/real-server.js'
import {
  bodyOf,
  call,
  content,
  documentOf,
  folderWith,
  giving,
  named,
  ref,
  serve,
  SHELTER,
} from './support.js'

const TEXT = readFileSync(SHELTER, 'utf8')
const dataOf = async (source, options) => {
  const { example, handlers } = await fromOpenApi(source, options)
  return [
    handlers.length,
    example('listPets'),
    example('getFeatured'),
    example('getFeatured', {}, { example: 'dog' }),
  ]
}
const referringTo = ($ref) =>
  documentOf({ '/a': { get: giving({ $ref }) }, '/b': { get: named('b') } })

test('every form of one document gives the same mocks', async (t) => {
  const json = JSON.stringify(parse(TEXT), null, 2)
  const utf16 = (text) => Buffer.from(text, 'utf16le')
  const files = {
    'bom.yaml': `\uFEFF${TEXT}`,
    'bom.json': `\uFEFF${json}`,
    'le.yaml': utf16(`\uFEFF${TEXT}`),
    'be.json': utf16(json).swap16(),
    'crlf.yaml': TEXT.replace(/\n/g, '\r\n'),
    'number.yaml': TEXT.replace('3.0.3', '3.0'),
    'unquoted.yaml': TEXT.replace(/'(\d{3})':/g, '$1:'),
    'marked.yaml': `%YAML 1.1\n---\n${TEXT}...\n`,
    'merged.yaml': TEXT.replace('content: *pet-content', 'content: { <<: *pet-content }'),
    'flow.yaml': json.replace('"openapi"', 'openapi'),
    'json without an extension': json,
  }
  const folder = folderWith(t, files)
  const expected = await dataOf(SHELTER)
  assert.equal(expected[2].born, '2021-03-04')
  const withDates = parse(TEXT, { schema: 'yaml-1.1' })
  const sources = [
    TEXT,
    json,
    `\uFEFF${json}`,
    Buffer.from(TEXT),
    parse(TEXT),
    withDates,
    { default: parse(TEXT) },
    pathToFileURL(SHELTER),
  ]
  for (const source of [...sources, ...Object.keys(files).map((name) => join(folder, name))]) {
    assert.deepEqual(await dataOf(source), expected, String(source).slice(0, 80))
  }
})

test('Swagger 2.0', async (t) => {
  const ids = {
    name: 'ids',
    in: 'query',
    type: 'array',
    items: { type: 'integer' },
    collectionFormat: 'pipes',
  }
  const Pet = {
    type: 'object',
    required: ['name'],
    properties: { name: { type: 'string', 'x-nullable': true } },
  }
  const responses = {
    200: {
      schema: { $ref: '#/definitions/Pet' },
      examples: { 'application/json': { name: 'Rex' } },
    },
  }
  const paths = {
    '/pets': {
      get: { parameters: [{ $ref: '#/parameters/ids' }], responses },
      post: {
        parameters: [{ name: 'pet', in: 'body', schema: { $ref: '#/definitions/Pet' } }],
        responses,
      },
      put: {
        parameters: [{ name: 'photo', in: 'formData', type: 'file', required: true }],
        responses,
      },
    },
  }
  await serve(t, {
    swagger: 2,
    host: 'api.test',
    basePath: '/v2',
    schemes: ['https'],
    paths,
    parameters: { ids },
    definitions: { Pet },
  })
  assert.deepEqual(await bodyOf('GET /v2/pets?ids=1|2'), { name: 'Rex' })
  assert.match((await bodyOf('GET /v2/pets?ids=1,2')).detail, /"ids\[0\]"/)
  assert.equal((await call('POST /v2/pets', { body: { name: null } })).status, 200)
  assert.match((await bodyOf('POST /v2/pets', { body: {} })).detail, /"name" is required/)
  assert.match(
    (await bodyOf('PUT /v2/pets', { body: new URLSearchParams('a=1') })).detail,
    /"photo" is required/,
  )
})

test('many files become one object, which needs none of them', async (t) => {
  const folder = folderWith(t, {
    'api.yaml':
      'openapi: 3.1.0\npaths:\n  /a: { $ref: paths/a.json }\ncomponents: { schemas: { One: { const: 1 } } }',
    'paths/a.json': { get: giving({ $ref: '../my%20schemas/all.yaml#/default' }) },
    'my schemas/all.yaml': `default:
      properties:
        root: { $ref: '../api.yaml#/components/schemas/One' }
        example: { $ref: '#/Local' }
        data: { const: { $ref: not-a-file.yaml } }
        self: { $ref: '#/default/properties/root' }\nLocal: { const: 2 }\nUnused: { $ref: missing.yaml }`,
  })
  const expected = { root: 1, example: 2, data: { $ref: 'not-a-file.yaml' }, self: 1 }
  const { document, files } = await loadDocument(join(folder, 'api.yaml'))
  const bundled = JSON.stringify(document.root)
  assert.equal(files.length, 3)
  assert.ok(!bundled.includes(folder))
  assert.equal((await loadDocument(bundled)).files.length, 0)
  for (const source of [join(folder, 'api.yaml'), bundled]) {
    const api = await fromOpenApi(source)
    assert.deepEqual([api.example('GET /a'), api.problems], [expected, []])
  }
  await assert.rejects(
    fromOpenApi(bundled.replace('"version":1', '"version":2')),
    /Generate it again/,
  )
})

test('a chain of two thousand files', async (t) => {
  const link = (at) => [
    `${at}.json`,
    { properties: { at: { const: at }, next: at < 1999 ? { $ref: `${at + 1}.json` } : {} } },
  ]
  const folder = folderWith(t, {
    'api.json': referringTo('0.json'),
    ...Object.fromEntries(Array.from({ length: 2000 }, (_, at) => link(at))),
  })
  const api = await fromOpenApi(join(folder, 'api.json'))
  assert.deepEqual([api.problems, api.example('GET /a').next.next.at], [[], 2])
})

test('$id and $anchor are followed within the document', async () => {
  const schemas = {
    A: {
      $id: 'https://schemas.test/a',
      properties: { b: { $ref: 'b#inner' }, c: { $ref: '#/$defs/c' }, d: ref('D') },
      $defs: { c: { const: 'c' } },
    },
    B: { $id: 'https://schemas.test/b', $defs: { x: { $anchor: 'inner', const: 'b' } } },
    D: { const: 'd' },
  }
  const api = await fromOpenApi(
    documentOf({ '/': { get: giving({ $ref: 'https://schemas.test/a' }) } }, schemas),
  )
  assert.deepEqual(api.example('GET /'), { b: 'b', c: 'c', d: 'd' })
})

test('an object is not changed, and may have cycles', async () => {
  const node = { type: 'object', properties: { name: { const: 'n' } } }
  node.properties.parent = node
  const source = documentOf({
    '/': { get: giving(node) },
    '/a': { get: giving({ $ref: ' #/paths/~1' }) },
  })
  const before = structuredClone(source)
  assert.deepEqual((await fromOpenApi(source)).example('GET /'), {
    name: 'n',
    parent: { name: 'n' },
  })
  assert.deepEqual(source, before)
})

test('a URL loads while mocks refuse all else, and relative servers resolve against it', async (t) => {
  const files = {
    '/docs/api.json': { ...referringTo('../one.json'), servers: [{ url: '/v1' }] },
    '/one.json': { const: 1 },
  }
  const real = await untilEnd(
    t,
    startRealServer(({ url }) => Response.json(files[new URL(url).pathname])),
  )
  const server = startMocking(t)
  server.use(...(await fromOpenApi(`${real.origin}/docs/api.json`)).handlers)
  assert.equal(await bodyOf(`GET ${real.origin}/v1/a`), 1)
  assert.equal(real.requests.length, 2)
  server.verify()
})

test('a remote $ref is followed only when it is allowed', async (t) => {
  const respond = ({ url }) =>
    url.endsWith('moved') ? Response.redirect(new URL('/secret', url)) : Response.json({ const: 1 })
  const real = await untilEnd(t, startRealServer(respond))
  t.mock.method(console, 'warn', () => {})
  const load = (path, allowRefs) => fromOpenApi(referringTo(real.origin + path), { allowRefs })
  assert.match(
    (await load('/open/a')).problems[0].message,
    new RegExp(`add "${real.origin}" to the option allowRefs`),
  )
  assert.equal((await load('/open-not/a', [`${real.origin}/open`])).problems.length, 1)
  assert.equal((await load('/open/../a', [`${real.origin}/open`])).problems.length, 1)
  assert.deepEqual(real.requests, [])
  assert.equal((await load('/open/a', [real.origin])).example('GET /a'), 1)
  assert.equal((await load('/open/moved', [`${real.origin}/open`])).problems.length, 1)
  assert.deepEqual(real.requests, ['GET /open/a', 'GET /open/moved'])
})

test('a file outside the project is read only when it is allowed', async (t) => {
  const folder = folderWith(t, {
    'one.json': { const: 1 },
    'api/up.json': referringTo('../one.json'),
    'api/link.json': referringTo('inside.json'),
  })
  symlinkSync(join(folder, 'one.json'), join(folder, 'api/inside.json'))
  t.mock.method(console, 'warn', () => {})
  for (const file of ['api/up.json', 'api/link.json'].map((name) => join(folder, name))) {
    assert.match((await fromOpenApi(file)).problems[0].message, /out of the project.*allowRefs/)
    assert.equal((await fromOpenApi(file, { allowRefs: [folder] })).example('GET /a'), 1)
  }
  const download = referringTo(pathToFileURL(SHELTER).href)
  const real = await untilEnd(
    t,
    startRealServer(() => Response.json(download)),
  )
  assert.match((await fromOpenApi(real.origin)).problems[0].message, /out of the project/)
})

test('one broken operation is reported, and the rest work', async (t) => {
  const { api, server, warnings } = await serve(
    t,
    documentOf({
      '/dangling': { get: giving(ref('Nothing')) },
      '/loop': { $ref: '#/paths/~1loop' },
      '/lost': { get: named('lost', { servers: [{ url: 'https://é é.test' }] }) },
      '/null': { get: null },
      '/socket': { get: { responses: { 101: {} } } },
      '/good': { get: { responses: { 200: content({ const: 1 }), 500: { $ref: '#/nowhere' } } } },
    }),
  )
  assert.deepEqual(api.problems.map(({ location }) => location.split('#/paths/')[1]).sort(), [
    '~1dangling/get/responses/200/content/application~1json/schema',
    '~1good/get/responses/500',
    '~1loop',
    '~1lost/get',
    '~1null/get',
    '~1socket/get',
  ])
  assert.equal(warnings.callCount(), 1)
  assert.equal(await bodyOf('GET /good'), 1)
  server.verify()
  assert.equal((await call('GET /dangling')).status, 501)
  assert.throws(server.verify, /"#\/components\/schemas\/Nothing" points at nothing/)
})

test('a broken file is named, with a line or a pointer', async (t) => {
  const files = {
    'indent.yaml': [
      'openapi: 3.0.0\npaths:\n  /a: 1\n /b: 2\n',
      /indent\.yaml:4:\d+: This is not valid YAML/,
    ],
    'twice.yaml': ['openapi: 3.0.0\npaths: {}\npaths: {}\n', /twice\.yaml:3:\d+: .*duplicate/],
    'cut.json': ['{\n"openapi": "3.0.0",\n"paths": {', /cut\.json:3:\d+: .*ends too early/],
    'fence.yaml': ['```yaml\nopenapi: 3.0.0\n```', /fence\.yaml:1:.*Markdown fence/],
    'nbsp.yaml': ['openapi: 3.0.0\ninfo:\u00a0{}\npaths: {}', /line 2 has a no-break space/],
    'comment.json': ['// Ours\n{}', /comment\.json:1:1: .*has a comment/],
    'empty.yaml': ['', /empty\.yaml: It is empty/],
    'page.yaml': ['<!DOCTYPE html>\n<html>', /page\.yaml: This is HTML/],
    'part.yaml': ['type: object', /part\.yaml: This is not an OpenAPI document/],
    'future.yaml': ['openapi: 4.0.0', /future\.yaml#\/openapi: Version "4.0.0"/],
    'list.yaml': ['openapi: 3.0.0\npaths: [/a]', /list\.yaml#\/paths: This must be an object/],
    'outer.json': [referringTo('indent.yaml'), /indent\.yaml:4:/],
  }
  const folder = folderWith(
    t,
    Object.fromEntries(Object.entries(files).map(([name, [text]]) => [name, text])),
  )
  for (const [name, [, message]] of Object.entries(files)) {
    await assert.rejects(fromOpenApi(join(folder, name)), {
      code: 'ERR_STANDIN_INVALID_DOCUMENT',
      message,
    })
  }
  await assert.rejects(fromOpenApi(join(folder, 'absent.yaml')), /no such file/)
  await assert.rejects(fromOpenApi(undefined), /takes a path, a URL/)
  await assert.rejects(fromOpenApi(SHELTER, { baseURL: '/' }), /Did you mean "baseUrl"/)
})

test("the entry loads without the globals that Jest's jsdom lacks", () => {
  // Node's own classes are loaded first, since they need these globals, and Jest leaves them those.
  const script = `void Request
    for (const name of ['TextDecoder', 'TextEncoder', 'Response', 'structuredClone']) delete globalThis[name]
    console.log(typeof require('standin/openapi').fromOpenApi)`
  const options = { cwd: new URL('../../..', import.meta.url), encoding: 'utf8' }
  assert.equal(execFileSync(process.execPath, ['-e', script], options), 'function\n')
})

test('a path or an operation that cannot be read answers 501, and names the fix', async (t) => {
  const { api, server } = await serve(
    t,
    documentOf({
      '/pets/{id}': { get: named('getPet') },
      '/pets/far': { $ref: 'https://schemas.test/far.yaml' },
      '/lost': { post: { $ref: '#/nowhere' } },
    }),
    { stateful: true },
  )
  assert.equal(await bodyOf('GET /pets/1'), 'getPet')
  for (const [line, reason] of [
    ['GET /pets/far', /~1pets~1far: .*add "https:\/\/schemas.test" to the option allowRefs/],
    ['DELETE /pets/far', /allowRefs/],
    ['POST /lost', /~1lost\/post: The \$ref "#\/nowhere" points at nothing/],
  ]) {
    server.reset()
    assert.equal((await call(line)).status, 501)
    assert.throws(server.verify, reason)
  }
  assert.throws(() => api.mock('GET /pets/far', 200), /allowRefs/)
})

test('a document that leaves nothing to mock is an error', async () => {
  const far = { $ref: 'https://schemas.test/far.yaml' }
  for (const paths of [far, { '/a': far }]) {
    await assert.rejects(fromOpenApi(documentOf(paths)), {
      code: 'ERR_STANDIN_INVALID_DOCUMENT',
      message: /None of its operations.*#\/paths.*allowRefs/s,
    })
  }
})

test('examples that break their schemas are all listed, and the first is printed', async (t) => {
  const examples = { bad: { value: { id: 'x' } }, good: { value: { id: 1 } } }
  const { api, warnings } = await serve(
    t,
    documentOf(
      {
        '/a': {
          get: {
            responses: { 200: { content: { 'application/json': { schema: ref('A'), examples } } } },
          },
        },
        '/b': { get: giving(ref('A')) },
      },
      { A: { required: ['id'], properties: { id: { type: 'integer' } }, example: {} } },
    ),
  )
  assert.deepEqual(
    api.problems.map(({ location }) => location.split('#')[1]),
    [
      '/paths/~1a/get/responses/200/content/application~1json/examples/bad',
      '/components/schemas/A',
    ],
  )
  assert.match(api.problems[1].message, /"id" is required/)
  assert.deepEqual(await bodyOf('GET /a'), { id: 1 })
  await call('GET /b')
  assert.equal(warnings.callCount(), 1)
  assert.match(warnings.calls[0].arguments[0], /examples\/bad: .*"id" must be an integer/)
})

test('an allowed download cannot bring in a file of the project', async (t) => {
  const folder = folderWith(t, { 'private.json': { const: 'private' } })
  const $ref = pathToFileURL(join(folder, 'private.json')).href
  const real = await untilEnd(
    t,
    startRealServer(() => Response.json({ $ref })),
  )
  const { api } = await serve(t, referringTo(`${real.origin}/a`), {
    allowRefs: [real.origin, folder],
  })
  assert.match(api.problems[0].message, /from a download to a local file/)
  assert.throws(() => api.example('GET /a'), /from a download to a local file/)
})
