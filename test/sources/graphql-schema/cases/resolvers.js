import assert from 'node:assert/strict'
import { describe, it } from 'node:test'
import { startMocking } from '../../../support/mocking.js'
import { graphql, HttpResponse } from '../../../support/standin.js'
import { ask, dataOf, fromSchema, mockShop, post, SHOP } from '../support.js'

describe('resolvers', () => {
  it('give part of the data, and the rest is generated', async (t) => {
    const resolvers = {
      Query: {
        users: async (_, { role }) => [{ name: role }, Promise.resolve({ age: null }), {}],
        search: () => [{ __typename: 'Order', price: 1 }],
      },
      User: { name: 'Anyone', email: (user) => `${user.firstName}@shop.test` },
      Money: () => '1.00 EUR',
    }
    mockShop(t, { resolvers })
    const { users, search, scalars } = await dataOf(
      '{ users(role: ADMIN) { name age firstName email constructor } search(text: "") { __typename ... on User { id } } scalars { money } }',
    )
    assert.deepEqual(
      users.map(({ name, age }) => [name, age === null]),
      [
        ['ADMIN', false],
        ['Anyone', true],
        ['Anyone', false],
      ],
    )
    for (const user of users) assert.equal(user.email, `${user.firstName}@shop.test`)
    assert.deepEqual([search, scalars], [[{ __typename: 'Order' }], { money: '1.00 EUR' }])
  })

  it("see the request, and apply to an interface's types", async (t) => {
    const id = (_, __, { request, cookies }) => request.headers.get('x-id') + cookies.n
    mockShop(t, { resolvers: { Node: { id } } })
    const response = await post({ query: '{ me { id } }' }, { 'x-id': 'u', cookie: 'n=1' })
    assert.deepEqual(await response.json(), { data: { me: { id: 'u1' } } })
  })

  it('make a GraphQL error of a throw, or of a value that breaks the schema', async (t) => {
    const age = () => Promise.reject(new Error('Private.'))
    const Query = { user: () => ({ role: 'KING' }), node: () => ({ __typename: 'Address' }) }
    mockShop(t, { resolvers: { User: { age }, Query } })
    const { data, errors } = await ask('{ me { age } user(id: 1) { role } node(id: 1) { id } }')
    assert.deepEqual(data, { me: { age: null }, user: null, node: null })
    assert.deepEqual(Object.fromEntries(errors.map(({ path, message }) => [path, message])), {
      'me,age': 'Private.',
      'user,role': 'Enum "Role" cannot represent value: "KING"',
      node: 'A resolver gave the __typename "Address", which is no Node.',
    })
  })

  it('give way to a handler that comes first', async (t) => {
    const own = graphql.query('Mine', () => HttpResponse.json({ data: { mine: true } }))
    startMocking(t, [own, ...fromSchema(SHOP)])
    const response = await post([
      { query: 'query Mine { grid }' },
      { query: '{ user(id: 1) { id } }' },
    ])
    assert.deepEqual(await response.json(), [
      { data: { mine: true } },
      { data: { user: { id: '1' } } },
    ])
  })

  for (const [options, message] of [
    [{ resolvers: { Usr: {} } }, /no type "Usr"\. Did you mean "User"\?/],
    [{ resolvers: { User: { emial: 1 } } }, /User has no field "emial"\. Did you mean "email"\?/],
    [{ resolvers: { User: () => ({}) } }, /resolvers.User must be an object of its fields/],
    [{ resolvers: { Money: '1' } }, /resolvers.Money must be a function/],
    [{ resolvers: { Found: {} } }, /return \{ __typename \}/],
    [{ resolvers: JSON.parse('{"__proto__":{"a":1}}') }, /no type "__proto__"/],
    [{ resolver: {} }, /Did you mean "resolvers"/],
    [{ seed: NaN }, /"seed" of fromSchema\(\) must be a number or a string/],
  ]) {
    it(`are refused with ${message}`, () => {
      assert.throws(() => fromSchema(SHOP, options), {
        code: 'ERR_STANDIN_INVALID_OPTION',
        message,
      })
    })
  }
})
