import assert from 'node:assert/strict'
import { describe, it } from 'node:test'
import { buildLeniently, operationsOf } from '../../../support/graphql-judge.js'
import { startMocking } from '../../../support/mocking.js'
import { importStandin } from '../../../support/standin.js'
import { ask, fromSchema, post, SHOP } from '../support.js'

const { graphql, http, HttpResponse } = await importStandin('')

const SDL = `
  scalar Json
  enum Role { ADMIN }
  union Hit = User | Team
  type Team { title: String }
  type User { id: ID!, age: Int, role: Role, tags: [String!], extra: Json }
  type Query { me: User, hit: Hit, login(pin: Int): Boolean }`

function checking(t, handler) {
  t.mock.method(console, 'error', () => {})
  const server = startMocking(t, fromSchema(SDL).check(handler))
  return function failures() {
    try {
      server.verify()
      return []
    } catch ({ message }) {
      server.reset()
      return message
        .split('\n')
        .slice(3)
        .map((line) => line.trim())
    }
  }
}

describe('check()', () => {
  it('names what a server with the schema could not have sent', async (t) => {
    let body
    const failures = checking(
      t,
      graphql.operation(() => HttpResponse.json(body)),
    )
    const hit = '{ hit { ... on User { id } ... on Team { title } } }'
    for (const [query, data, expected, variables] of [
      ['{ me { key: id age extra } }', { me: { key: '1', age: null, extra: [{}], role: 'ADMIN' } }],
      ['{ me { id age } }', { me: { id: '1' } }, '"data.me.age" was asked for, and is missing.'],
      ['{ me { id } }', { me: { id: 1 } }, '"data.me.id" must be of type ID!, but is a number.'],
      ['{ me { id } }', { me: { id: null } }, '"data.me.id" must be of type ID!, but is null.'],
      [
        '{ me { age } }',
        { me: { age: '7' } },
        '"data.me.age" must be of type Int, but is a string.',
      ],
      [
        '{ me { role } }',
        { me: { role: 'KING' } },
        '"data.me.role" is not a value of the enum Role.',
      ],
      [
        '{ me { tags } }',
        { me: { tags: [1, 2] } },
        '"data.me.tags[]" must be of type String!, but is a number.',
      ],
      ['{ me { id } }', { me: { id: '1', name: 'a' } }, '"data.me.name" is not a field of User.'],
      [
        '{ me { ...F } } fragment F on User { id }',
        { me: {} },
        '"data.me.id" was asked for, and is missing.',
      ],
      [hit, { hit: { title: 'a' } }],
      [hit, { hit: { title: 1 } }, '"data.hit.title" must be of type String, but is a number.'],
      [
        hit,
        { hit: { __typename: 'Bot' } },
        '"data.hit.__typename" does not name a possible type of Hit.',
      ],
      [
        'query ($x: Boolean = false) { me { id @include(if: $x) age @skip(if: true) } }',
        { me: {} },
      ],
      [
        'query ($x: Boolean = true) { me { id @skip(if: $x) } }',
        { me: {} },
        '"data.me.id" was asked for, and is missing.',
        { x: false },
      ],
      ['{ me { id } }', undefined, 'The body must have "data" or "errors".'],
    ]) {
      body = { data }
      assert.deepEqual(await ask(query, variables), JSON.parse(JSON.stringify(body)))
      assert.deepEqual(failures(), expected ? [expected] : [], query)
    }
  })

  it('refuses an operation that the schema does not allow, and quotes no variable', async (t) => {
    const failures = checking(
      t,
      graphql.operation(() => HttpResponse.json({ data: {} })),
    )
    assert.match((await ask('{ me { name } }')).errors[0].message, /Cannot query field "name"/)
    assert.match(failures()[0], /Cannot query field "name" on type "User"/)
    await ask('query ($pin: Int) { login(pin: $pin) }', { pin: 'secret-value' })
    assert.deepEqual(failures(), ['The variable "$pin" does not fit its type.'])
  })

  it('leaves errors, outages and other handlers alone', async (t) => {
    const failures = checking(t, [
      graphql.query('Denied', () => HttpResponse.json({ errors: [{ message: 'No' }] })),
      graphql.query('Down', () => HttpResponse.text('Down', { status: 503 })),
      http.get('https://api.test/rest', () => HttpResponse.text('a')),
    ])
    await ask('query Denied { me { id } }')
    assert.equal((await post({ query: 'query Down { me { id } }' })).status, 503)
    assert.equal(await (await fetch('https://api.test/rest')).text(), 'a')
    assert.deepEqual(failures(), [])
  })

  it('finds no fault in what graphql itself has executed', async (t) => {
    const schema = fromSchema(SHOP)
    const server = startMocking(t, schema.check(schema.at(-1)))
    for (const { query, judge } of operationsOf(buildLeniently(SHOP), 3)) {
      assert.deepEqual(judge(await ask(query)), [])
    }
    server.verify()
  })
})
