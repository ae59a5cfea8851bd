import assert from 'node:assert/strict'
import { EventEmitter, on } from 'node:events'
import { describe, it } from 'node:test'
import { createClient } from 'graphql-ws'
import { deferred, startMocking } from '../../../support/mocking.js'
import { group } from '../../../support/standin.js'
import { dataOf, fromSchema, mockShop, SHOP } from '../support.js'

function connect(t) {
  const client = createClient({ url: 'wss://api.test/graphql', retryAttempts: 0 })
  t.after(() => client.dispose())
  return (query) => client.iterate({ query })
}

describe('subscriptions', () => {
  it('get one generated event, inside a group too', async (t) => {
    startMocking(t, group({ baseUrl: 'https://api.test' }, fromSchema(SHOP, { url: '/graphql' })))
    const results = connect(t)('subscription { orderChanged(state: PAID) { state } }')
    assert.deepEqual((await results.next()).value, { data: { orderChanged: { state: 'PAID' } } })
    await results.return()
  })

  it("get each event of a resolver's stream, filled in, and over HTTP the first", async (t) => {
    async function* orderChanged() {
      yield* [{ price: 1 }, { price: 2 }]
    }
    mockShop(t, { resolvers: { Subscription: { orderChanged } } })
    const query = 'subscription { orderChanged { id price } }'
    const results = await Array.fromAsync(connect(t)(query))
    const [first, second, ...more] = results.map(({ data }) => data.orderChanged)
    assert.deepEqual([first.price, second.price, more], [1, 2, []])
    assert.notEqual(first.id, second.id)
    assert.deepEqual(await dataOf(query), { orderChanged: first })
  })

  it('stop the stream when the client leaves', { timeout: 20_000 }, async (t) => {
    const [started, stopped] = [deferred(), deferred()]
    const emitter = new EventEmitter().on('removeListener', stopped.resolve)
    const orderChanged = () => (started.resolve(), on(emitter, 'order'))
    mockShop(t, { resolvers: { Subscription: { orderChanged } } })
    const results = connect(t)('subscription { orderChanged { id } }')
    await started
    await results.return()
    await stopped
    assert.equal(emitter.listenerCount('order'), 0)
  })

  it('share the socket with queries, and are refused if invalid', async (t) => {
    mockShop(t)
    const run = connect(t)
    assert.deepEqual(await Array.fromAsync(run('{ user(id: 1) { id } }')), [
      { data: { user: { id: '1' } } },
    ])
    await assert.rejects(run('subscription { nothing }').next(), ([{ message }]) =>
      message.startsWith('Cannot query field "nothing"'),
    )
  })
})
