import assert from 'node:assert/strict'
import { describe, it } from 'node:test'
import { versionInfo } from 'graphql'
import { buildLeniently, operationsOf } from '../../../support/graphql-judge.js'
import { ask, dataOf, fromSchema, mockShop, SHOP } from '../support.js'

const idsOf = (items) => items.map(({ id }) => id)

describe('generated data', () => {
  it('is valid for every root field, whatever the seed', async (t) => {
    const server = mockShop(t)
    const operations = [...operationsOf(buildLeniently(SHOP), 3)]
    assert.equal(operations.length, 12)
    // Each version of graphql takes half of the seeds.
    for (let seed = versionInfo.major % 2; seed < 10; seed += 2) {
      server.resetHandlers(...fromSchema(SHOP, { seed }))
      for (const { name, query, judge } of operations) {
        assert.deepEqual(judge(await ask(query)), [], `${name}, seed ${seed}`)
      }
    }
  })

  it('is judged by a judge that can tell', async (t) => {
    mockShop(t)
    const [{ query, judge }] = operationsOf(buildLeniently(SHOP))
    const { data } = await ask(query)
    for (const wrong of [
      { User_age: '7' },
      { User_role: 'KING' },
      { User_id: null },
      { more: 1 },
    ]) {
      assert.equal(judge({ data: { result: { ...data.result, ...wrong } } }).length, 1)
    }
  })

  it('depends on the seed, and not on what else is selected or was asked before', async (t) => {
    const server = mockShop(t, { seed: 'a' })
    const { me } = await dataOf('{ me { name email } }')
    const again = await dataOf('{ grid other: me { age address: email name } }')
    assert.deepEqual([again.other.name, again.other.address], [me.name, me.email])
    server.resetHandlers(...fromSchema(SHOP, { seed: 'b' }))
    assert.notDeepEqual((await dataOf('{ me { name email } }')).me, me)
  })

  it('suits the names of fields and of custom scalars', async (t) => {
    mockShop(t)
    const { me, scalars } = await dataOf(
      '{ me { name email age } scalars { day at link data stock key } }',
    )
    assert.match(me.name, /^[A-Z][a-z]+ [A-Z][a-z]+$/)
    assert.match(me.email, /^[\w.]+@example\.test$/)
    assert.ok(me.age >= 18 && me.age <= 80)
    assert.match(scalars.day, /^\d{4}-\d\d-\d\d$/)
    assert.match(scalars.at, /^\d{4}-\d\d-\d\dT[\d:]{8}Z$/)
    assert.match(scalars.link, /^https:\/\/example\.test\//)
    assert.match(scalars.key, /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/)
    assert.equal(typeof scalars.data, 'object')
    assert.ok(Number.isInteger(scalars.stock) && scalars.stock > 0)
  })

  it('is the same for one id, however the object is reached', async (t) => {
    mockShop(t)
    const fields = '__typename id ... on User { name email friends { id } }'
    for (const listed of (await dataOf(`{ users { ${fields} } }`)).users) {
      const query = `query ($id: ID!) { user(id: $id) { ${fields} } node(id: $id) { ${fields} ... on Order { price } } }`
      assert.deepEqual(await dataOf(query, { id: listed.id }), { user: listed, node: listed })
    }
  })

  it('takes the members of a union that the operation is about, and no error', async (t) => {
    const server = mockShop(t)
    for (let seed = 0; seed < 8; seed++) {
      server.resetHandlers(...fromSchema(SHOP, { seed }))
      const { search } = await dataOf('{ search(text: "a") { ...F } } fragment F on Order { id }')
      assert.ok(search.length > 1 && search.every(({ id }) => id))
      const paid = await dataOf(
        'mutation { pay(orderId: 7) { ... on Order { id } ... on CardError { message } } }',
      )
      assert.deepEqual(paid, { pay: { id: '7' } })
    }
  })
})

describe('arguments', () => {
  it('are echoed by fields of the same name', async (t) => {
    mockShop(t)
    const data = await dataOf(`{
      user(id: 42) { id }
      users(role: GUEST, limit: 5) { id role }
      usersByIds(ids: ["b", "a"]) { id }
      orders(first: 20, states: [OPEN, PAID]) { nodes { state } }
    }`)
    assert.equal(data.user.id, '42')
    assert.deepEqual(new Set(data.users.map(({ role }) => role)), new Set(['GUEST']))
    assert.equal(new Set(idsOf(data.users)).size, 5)
    assert.deepEqual(idsOf(data.usersByIds), ['b', 'a'])
    assert.deepEqual(
      new Set(data.orders.nodes.map(({ state }) => state)),
      new Set(['OPEN', 'PAID']),
    )
  })

  it("reach through a mutation's input and payload, where their types fit", async (t) => {
    mockShop(t)
    const user = { id: '1', name: 'Zoë', role: 'ADMIN', tags: ['x'], address: { city: 'Ulm' } }
    const { updateUser } = await dataOf(
      `mutation ($input: UserInput!) { updateUser(input: $input) {
        clientMutationId success userErrors { message }
        user { id name role tags address { city } age friends { name } }
      } }`,
      { input: { ...user, age: 'old', clientMutationId: 'm1' } },
    )
    const { age, friends, ...echoed } = updateUser.user
    assert.deepEqual(
      { ...updateUser, user: echoed },
      { clientMutationId: 'm1', success: true, userErrors: [], user },
    )
    assert.ok(Number.isInteger(age))
    assert.ok(friends.every(({ name }) => name !== 'Zoë'))
  })
})

describe('a success', () => {
  const TEAS = `
    type Query { order: Order }
    type Money { amount: Float, currency: String }
    type Line { index: Int, price: Money }
    type Order { id: ID, total: Money, lines: [Line], errorCode: String }
    type Tea { name: String, origin: Place }
    type Place { name: String }
    type Oops { message: String }
    input In { name: String }
    enum Status { FAILED, ERROR, OK }
    type TeaCreate { tea: Tea, errors: [Oops!]!, errorMessage: String!, status: Status }
    type Gone { deleted: Boolean }
    type Teas { create(input: In): TeaCreate }
    type Mutation { teaCreate(input: In): TeaCreate, teaDelete: Gone, teas: Teas, brew(name: String): Tea }`

  it('looks like one, whatever its type is called and whatever the seed', async (t) => {
    const server = mockShop(t)
    const create =
      '(input: { name: "Mint" }) { tea { name } errors { message } errorMessage status }'
    const created = { tea: { name: 'Mint' }, errors: [], errorMessage: '', status: 'OK' }
    for (let seed = 0; seed < 4; seed++) {
      server.resetHandlers(...fromSchema(TEAS, { seed }))
      const { brew, ...data } = await dataOf(`mutation {
        teaCreate${create} teas { create${create} } teaDelete { deleted }
        brew(name: "Mint") { name origin { name } }
      }`)
      assert.deepEqual(data, {
        teaCreate: created,
        teas: { create: created },
        teaDelete: { deleted: true },
      })
      assert.deepEqual([brew.name, brew.origin.name === 'Mint'], ['Mint', false])

      const { order } = await dataOf(
        '{ order { errorCode total { currency } lines { index price { currency } } } }',
      )
      assert.equal(order.errorCode, null)
      assert.deepEqual(
        order.lines.slice(0, 2),
        [0, 1].map((index) => ({ index, price: order.total })),
      )
    }
  })
})

describe('paging', () => {
  const page = async (args) =>
    (
      await dataOf(`{ orders(${args}) {
        totalCount nodes { id } edges { cursor node { id } }
        pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
      } }`)
    ).orders

  it('goes through one collection, forwards and backwards, to its end', async (t) => {
    mockShop(t)
    const all = await page('first: 1000')
    assert.equal(new Set(idsOf(all.nodes)).size, all.totalCount)
    assert.deepEqual(idsOf(all.edges.map(({ node }) => node)), idsOf(all.nodes))

    for (const [size, from, cursor, more, add] of [
      ['first', 'after', 'endCursor', 'hasNextPage', 'push'],
      ['last', 'before', 'startCursor', 'hasPreviousPage', 'unshift'],
    ]) {
      const seen = []
      for (let info = { [more]: true, [cursor]: null }; info[more];) {
        const next = await page(`${size}: 40, ${from}: ${JSON.stringify(info[cursor])}`)
        assert.equal(next.nodes.length, Math.min(40, all.totalCount - seen.length))
        seen[add](...next.edges)
        info = next.pageInfo
      }
      assert.deepEqual(seen, all.edges)
    }
  })

  it('takes zero, a foreign cursor and an offset, and refuses a negative size', async (t) => {
    mockShop(t)
    const empty = await page('first: 0')
    assert.deepEqual([empty.nodes, empty.pageInfo.endCursor], [[], null])
    assert.deepEqual(await page('first: 2, after: "é?"'), await page('first: 2'))
    const { a, b } = await dataOf(
      '{ a: users(limit: 5) { id } b: users(limit: 2, offset: 3) { id } }',
    )
    assert.deepEqual(b, a.slice(3))
    const { errors } = await ask('{ orders(first: -1) { totalCount } }')
    assert.equal(errors[0].message, '"first" must not be negative, but is -1.')
  })
})
