import assert from 'node:assert/strict'
import { describe, it } from 'node:test'
import { pathToFileURL } from 'node:url'
import { buildSchema, introspectionFromSchema, parse } from 'graphql'
import { startMocking } from '../../../support/mocking.js'
import { dataOf, fromSchema, mockShop, SHOP, SHOP_FILE } from '../support.js'

const QUERY = '{ me { id name role } __type(name: "User") { fields { description } } }'

describe('a schema', () => {
  const built = buildSchema(SHOP)
  built.getQueryType().getFields().me.resolve = () => assert.fail('The real resolver ran.')
  const introspection = introspectionFromSchema(built)

  for (const [form, source] of Object.entries({
    'a path': SHOP_FILE,
    'a file URL': pathToFileURL(SHOP_FILE),
    'text with a byte-order mark and CRLF': `\uFEFF${SHOP.replaceAll('\n', '\r\n')}`,
    'UTF-16': Buffer.from(`\uFEFF${SHOP}`, 'utf16le'),
    'a document': parse(SHOP),
    'a built schema': built,
    introspection,
    'the text of an introspection response': JSON.stringify({ data: introspection }),
    'several parts': SHOP.split(/(?=type Order )/),
  })) {
    it(`as ${form} gives the same data`, async (t) => {
      const server = mockShop(t)
      const expected = await dataOf(QUERY)
      server.resetHandlers(...fromSchema(source))
      assert.deepEqual(await dataOf(QUERY), expected)
    })
  }

  it('answers although it breaks rules that real schemas break', async (t) => {
    const sdl = `
      extend type Query { a(id: ID): A @auth }
      type Query { none: [Unused!]! }
      interface Named { name: String }
      interface Unused { name: String }
      type A implements Named @key(fields: "id") { id: ID, id: ID }`
    startMocking(t, fromSchema(sdl))
    assert.deepEqual(await dataOf('{ a(id: 1) { id } none { name } }'), {
      a: { id: '1' },
      none: [],
    })
  })

  for (const [source, message] of [
    ['type Query {\n  a Int\n}', /The schema:2:5: Syntax Error: Expected ":"/],
    [
      ['scalar A', 'type Query {\n  a: Strng\n}'],
      /Schema 2:2:6: .*"Strng"\. Did you mean "String"/,
    ],
    ['type Query { a: AWSDate }', /"scalar AWSDate"/],
    ['input I { a: Int }\ntype Query { a: I }', /The schema:2:17: .*must be Output Type/],
    ['type User { a: Int }', /no query type/],
    ['query { me { id } }', /The schema:1:1: This is an operation/],
    [' \n', /It is empty/],
    [{ errors: [] }, /no "__schema"/],
    [{ __schema: {} }, /the whole result of an introspection query/],
    ['{\n"data": {', /The schema:2:10: This is not valid JSON/],
    [`type Query { a: ${'['.repeat(50_000)} }`, /nested too deeply/],
    [new Uint8Array(2 ** 25 + 1), /over the limit of 32 MB/],
    [Buffer.from('"Größe" scalar A', 'latin1'), /The schema:1:4: This is not valid UTF-8/],
    ['missing.graphql', /missing.graphql: There is no such file/],
    ['https://api.test/graphql', /downloads nothing/],
    [undefined, /takes SDL, .* but got undefined/],
    [Promise.resolve(SHOP), /but got an instance of Promise/],
  ]) {
    it(`is refused with ${message}`, () => {
      assert.throws(() => fromSchema(source), { name: 'StandinError', message })
    })
  }
})
