import assert from 'node:assert/strict'
import { truncateSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { fromOpenApi } from '../../support/openapi.js'
import { bodyOf, content, documentOf, folderWith, giving, ref, serve } from './support.js'

const exampleOf = async (schema, schemas) =>
  (await fromOpenApi(documentOf({ '/': { get: giving(schema) } }, schemas))).example('GET /')
const range = (length, make) => Array.from({ length }, (_, index) => make(index))

test('aliases that multiply, or hold themselves, are refused', async () => {
  const levels = range(12, (at) => `x-${at + 1}: &a${at + 1} [${range(9, () => `*a${at}`)}]`)
  await assert.rejects(
    fromOpenApi(['openapi: 3.0.0', 'x-0: &a0 [1]', ...levels].join('\n')),
    /aliases expand/,
  )
  await assert.rejects(fromOpenApi('openapi: 3.0.0\nx: &a [*a]'), /aliases expand/)
})

test('deep nesting is refused in every form', async () => {
  const brackets = '['.repeat(50_000) + ']'.repeat(50_000)
  const chained = range(
    20,
    (at) => `x-${at + 1}: &a${at + 1} ${'['.repeat(400)}*a${at}${']'.repeat(400)}`,
  )
  for (const source of [
    `{"openapi":"3.0.0","x":${brackets}}`,
    `openapi: 3.0.0\nx: ${brackets}`,
    ['openapi: 3.0.0', 'x-0: &a0 []', ...chained].join('\n'),
    { openapi: '3.0.0', x: JSON.parse(brackets) },
  ]) {
    await assert.rejects(fromOpenApi(source), {
      code: 'ERR_STANDIN_INVALID_DOCUMENT',
      message: /nesting/,
    })
  }
})

test('a body that would be huge is refused, with its place', async () => {
  const list = (items) => ({ type: 'array', minItems: 1000, items })
  for (const schema of [
    { type: 'array', minItems: 1e9 },
    { type: 'object', minProperties: 1e9 },
    { type: 'string', minLength: 1e9 },
    { type: 'string', pattern: '^(a{9999}){99999}$' },
    { type: 'string', pattern: '^(a?){999999999}b{9999999}$' },
    list(list(list({}))),
    list(list({ const: 'x'.repeat(1e5) })),
  ]) {
    await assert.rejects(
      exampleOf(schema),
      /#\/paths\/~1\/get.*over the limit of \d+ (values|characters)/,
    )
  }
})

test('references that multiply give a body of modest size', async () => {
  const level = (at) => ({
    type: 'object',
    properties: Object.fromEntries(range(10, (n) => [`p${n}`, ref(`L${at + 1}`)])),
  })
  const schemas = Object.fromEntries(range(30, (at) => [`L${at}`, at < 29 ? level(at) : {}]))
  assert.ok(JSON.stringify(await exampleOf(ref('L0'), schemas)).length < 50_000)
})

test('alternatives that multiply are decided, and a very long chain is refused', async (t) => {
  const chain = (length, link) =>
    Object.fromEntries(
      range(length + 1, (at) => [`L${at}`, at < length ? link(ref(`L${at + 1}`)) : { const: 1 }]),
    )
  for (const keyword of ['allOf', 'anyOf']) {
    assert.equal(
      await exampleOf(
        ref('L0'),
        chain(60, (next) => ({ [keyword]: [next, { ...next }] })),
      ),
      1,
    )
  }
  await serve(
    t,
    documentOf(
      { '/': { get: giving(ref('L0')) } },
      chain(20_000, (next) => next),
    ),
  )
  assert.match((await bodyOf('GET /')).detail, /over the limit of \d+ levels/)
})

test('a schema that requires itself ends with a warning', async (t) => {
  const warnings = t.mock.method(console, 'warn', () => {}).mock
  await exampleOf(ref('A'), {
    A: {
      type: 'object',
      required: ['a', 'b'],
      properties: { a: ref('A'), b: { oneOf: [ref('A'), ref('A')] } },
    },
  })
  assert.equal(warnings.callCount(), 1)
})

test('a pattern that backtracks without end is decided, for an example and for a request', async (t) => {
  const nearly = `${'a/'.repeat(100)}?`
  const schema = {
    type: 'object',
    properties: { url: { pattern: '^([/\\w]*)*$', example: nearly } },
  }
  await serve(t, documentOf({ '/': { post: giving(schema, { requestBody: content(schema) }) } }))
  assert.match((await bodyOf('POST /', { body: {} })).url, /^[/\w]*$/)
  assert.match((await bodyOf('POST /', { body: { url: nearly } })).detail, /must match the pattern/)
})

test('__proto__ is a key like any other', async (t) => {
  const members =
    '{ "__proto__": { "const": { "polluted": true } }, "constructor": { "const": 1 } }'
  const schema = {
    type: 'object',
    required: ['__proto__', 'constructor'],
    properties: JSON.parse(members),
  }
  const form = content({ type: 'object' }, 'application/x-www-form-urlencoded')
  const document = documentOf({
    '/': { post: giving(schema, { operationId: '__proto__', requestBody: content(schema) }) },
    '/{__proto__}': { post: giving({ const: 1 }, { requestBody: form }) },
  })
  const expected = JSON.parse('{ "__proto__": { "polluted": true }, "constructor": 1 }')
  for (const source of [
    document,
    JSON.stringify(document),
    `# YAML\n${JSON.stringify(document)}`,
  ]) {
    const { api, server } = await serve(t, source)
    assert.deepEqual(api.example('__proto__', expected), expected)
    assert.equal((await bodyOf('POST /', { body: {} })).errors.length, 2)
    const body = new URLSearchParams('__proto__[polluted]=1&constructor[prototype][polluted]=1')
    assert.equal(await bodyOf('POST /x', { body }), 1)
    server.close()
  }
  assert.equal({}.polluted, undefined)
})

test('repeats in a row, which multiply, are decided too', async (t) => {
  for (const [pattern, nearly, matching] of [
    [`^${'a*'.repeat(12)}b$`, 'a'.repeat(200), `${'a'.repeat(200)}b`],
    [`^${'a?'.repeat(60)}a{60}b$`, 'a'.repeat(60), `${'a'.repeat(60)}b`],
    ['.*a.*a.*b', 'a'.repeat(20_000), `${'a'.repeat(20_000)}b`],
  ]) {
    const post = giving({ const: 1 }, { requestBody: content({ items: { pattern } }) })
    const { server } = await serve(t, documentOf({ '/': { post } }))
    assert.match((await bodyOf('POST /', { body: [nearly] })).detail, /must match the pattern/)
    assert.equal(await bodyOf('POST /', { body: [matching] }), 1)
    server.close()
  }
})

test('a file that is too large is refused unread, and so are too many files', async (t) => {
  const huge = join(folderWith(t, { 'huge.json': '' }), 'huge.json')
  truncateSync(huge, 2 ** 28 + 1)
  await assert.rejects(fromOpenApi(huge), /huge\.json: It is over the limit of 256 MB/)

  const anyOf = range(20_001, (at) => ({ $ref: `${at}.json` }))
  const folder = folderWith(t, { 'api.json': documentOf({ '/': { get: giving({ anyOf }) } }) })
  await assert.rejects(fromOpenApi(join(folder, 'api.json')), /over the limit of 20000 files/)
})
