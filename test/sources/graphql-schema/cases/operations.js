import assert from 'node:assert/strict'
import { describe, it } from 'node:test'
import {
  buildClientSchema,
  buildSchema,
  getIntrospectionQuery,
  printSchema,
  versionInfo,
} from 'graphql'
import { startMocking } from '../../../support/mocking.js'
import { ask, dataOf, ENDPOINT, fromSchema, mockShop, post, SHOP } from '../support.js'

const nest = (field, depth) => `${`${field} { `.repeat(depth)}id${' }'.repeat(depth)}`

/** Each fragment selects the next one twice, so the last is selected 2 ** depth times. */
function doubling(type, field, depth) {
  const step = (n) => `fragment F${n} on ${type} { a: ${field(n + 1)} b: ${field(n + 1)} }`
  return `${Array.from({ length: depth }, (_, n) => step(n)).join(' ')} fragment F${depth} on ${type} { name }`
}

describe('operations', () => {
  it('introspection gives the schema back', async (t) => {
    mockShop(t)
    const introspected = buildClientSchema(await dataOf(getIntrospectionQuery()))
    assert.equal(printSchema(introspected), printSchema(buildSchema(SHOP)))
  })

  it('come by GET, with directives, and as one of several in a document', async (t) => {
    mockShop(t)
    const query =
      'query A { grid } query B($no: Boolean!) { user(id: 1) { id name @skip(if: $no) } }'
    const search = new URLSearchParams({ query, operationName: 'B', variables: '{"no":true}' })
    const response = await fetch(`${ENDPOINT}?${search}`)
    assert.deepEqual(await response.json(), { data: { user: { id: '1' } } })
  })

  it('with @defer are answered all at once', async (t) => {
    startMocking(t, fromSchema([SHOP, 'directive @defer on INLINE_FRAGMENT']))
    assert.deepEqual(await dataOf('{ user(id: 1) { ... @defer { id } } }'), { user: { id: '1' } })
  })

  it('at another URL than the given one are not answered', async (t) => {
    mockShop(t, { url: 'https://other.test/graphql' })
    await assert.rejects(ask('{ grid }'))
  })

  it('with the alias __proto__ change no prototype', async (t) => {
    mockShop(t)
    const text = await (await post({ query: '{ __proto__: user(id: 1) { id } }' })).text()
    assert.deepEqual([text, {}.id], ['{"data":{"__proto__":{"id":"1"}}}', undefined])
  })

  for (const [body, message] of [
    [{ query: '{ me { nmae } }' }, /Cannot query field "nmae" on type "User"/],
    [{ query: '{ user { id } }' }, /"id".* is required|"Query.user\(id:\)" .* is required/],
    [{ query: 'query ($r: Role) { users(role: $r) { id } }', variables: { r: 'KING' } }, /"\$r"/],
    [{ query: '{ grid }', variables: '{}' }, /The variables must be an object/],
    [{ query: 'query Cut { me {' }, /Syntax Error/],
    [{ extensions: { persistedQuery: { version: 1 } } }, /^PersistedQueryNotFound$/],
    [{ query: `{ me { ${'id '.repeat(60_000)} } }` }, /50000 tokens/],
    [
      {
        query: `{ __type(name: "User") { ...F0 } } ${doubling('__Type', (n) => `ofType { ...F${n} }`, 12)}`,
      },
      /introspection is over the limit of 1000 fields/,
    ],
  ]) {
    it(`are refused with ${message}`, async (t) => {
      t.mock.method(console, 'warn', () => {})
      mockShop(t)
      const strict = await post(body, { accept: 'application/graphql-response+json' })
      const result = await (await post(body)).json()
      assert.deepEqual([strict.status, Object.keys(result)], [400, ['errors']])
      assert.match(result.errors[0].message, message)
    })
  }

  it('of a kind that the schema lacks are refused', async (t) => {
    startMocking(t, fromSchema('type Query { a: Int }'))
    assert.match((await ask('mutation { a }')).errors[0].message, /mutation/)
  })

  it('may nest lists deeply', async (t) => {
    mockShop(t)
    const text = JSON.stringify(await dataOf(`{ me { ${nest('friends', 40)} } }`))
    assert.ok(text.includes('"id"') && text.length < 50_000)
  })

  // Reaching the limit is slow, so each version of graphql takes one way there.
  const [title, query] =
    versionInfo.major === 16
      ? ['lists', `{ me { ${nest('friends(first: 100)', 6)} } }`]
      : ['fragments', `{ me { ...F0 } } ${doubling('User', (n) => `friends { ...F${n} }`, 30)}`]
  it(`whose ${title} multiply without bound get one error`, async (t) => {
    mockShop(t)
    const { data, errors } = await ask(query)
    assert.deepEqual([data, errors.length], [null, 1])
    assert.match(errors[0].message, /over the limit of 200000 values/)
  })
})
