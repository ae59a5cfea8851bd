import assert from 'node:assert/strict'
import WebSocket from 'ws'
import { deferred } from '../../support/mocking.js'
import { runCases } from '../../support/side-by-side.js'
import { graphql, ws, setupServer } from '../../support/standin.js'
import { ENDPOINT, says } from './requests.js'
import { collect, connect, openSocket, publishing, startGraphQLServer } from './sockets.js'

const api = graphql.link(ENDPOINT)
const A = 'subscription A { a }'

const subscriptions = () => ({
  async 'the ws package as the socket'({ t, mock }) {
    mock(api.subscription('A', publishing({ a: 1 })))
    assert.deepEqual(await collect(connect(t, ENDPOINT, { webSocketImpl: WebSocket }), A), [
      { a: 1 },
    ])
  },

  async '"error" refuses a miss by name, and the socket lives on'({ t, mock, printed }) {
    const real = await startGraphQLServer(t)
    mock(graphql.link(real.url).subscription('A', publishing({ a: 1 })))
    const client = connect(t, real.url)
    const [{ errors }] = await collect(client, 'subscription B { count }')
    assert.match(
      errors[0].message,
      /No handler matched subscription B at ws:.*\.subscription\("B"/s,
    )
    assert.match(printed.error.join(), /subscription B/)
    assert.deepEqual([await collect(client, A), real.connectionParams], [[{ a: 1 }], []])
  },

  async '"warn" sends a miss to the real server, and says so'({ t, listen, printed }) {
    const real = await startGraphQLServer(t)
    listen('warn', graphql.link(real.url).subscription('A', publishing()))
    const results = await collect(connect(t, real.url), 'subscription B { count }')
    assert.deepEqual(results, [{ count: 1 }, { count: 2 }])
    assert.match(printed.warn.join(), /subscription B .* went to the real network/)
  },

  async 'subscriptions that are passed through share one real session'({ t, mock }) {
    const real = await startGraphQLServer(t)
    mock(graphql.link(real.url).subscription('A', ({ subscription }) => subscription.passthrough()))
    const client = connect(t, real.url)
    const count = async () => (await collect(client, 'subscription A { count }')).length
    assert.deepEqual([...(await Promise.all([count(), count()])), await count()], [2, 2, 2])
    assert.equal(real.connectionParams.length, 1)
  },

  async 'a real server that hangs up ends only what was passed through'({ t, listen }) {
    const real = await startGraphQLServer(t)
    const mocked = deferred()
    listen('bypass', graphql.link(real.url).subscription('A', mocked.resolve))
    const client = connect(t, real.url, { connectionParams: { token: 'bad' } })
    const kept = collect(client, A)
    for (const attempt of [1, 2]) {
      const [{ errors }] = await collect(client, 'subscription B { count }')
      assert.deepEqual([errors[0].extensions.code, real.connectionParams.length], [4403, attempt])
    }
    publishing({ a: 1 })(await mocked)
    assert.deepEqual(await kept, [{ a: 1 }])
  },

  async 'unsubscribe() stops the real subscription and keeps the mocked one'({ t, mock }) {
    const real = await startGraphQLServer(t)
    mock(
      graphql.link(real.url).subscription('A', async (info) => {
        const original = info.subscription.passthrough()
        original.addEventListener('next', () => original.unsubscribe())
        await real.completed
        publishing({ idle: 1 })(info)
      }),
    )
    const results = await collect(connect(t, real.url), 'subscription A { idle }')
    assert.deepEqual(results, [{ idle: 0 }, { idle: 1 }])
  },

  async 'a resolver or a source that throws gives the client an error'({ t, mock, printed }) {
    const fail = () => assert.fail('Broken')
    const server = mock(
      api.subscription('A', fail),
      api.subscription('B', ({ subscription }) => void subscription.from(fail)),
    )
    const thrown = []
    server.events.on('unhandledException', ({ error }) => thrown.push(error.message))
    const client = connect(t)
    for (const query of [A, 'subscription B { b }']) {
      assert.deepEqual(await collect(client, query), [{ errors: [{ message: 'Broken' }] }])
    }
    assert.deepEqual([thrown, printed.error.length], [['Broken', 'Broken'], 2])
  },

  async 'an endless source stops when the client unsubscribes'({ t, mock }) {
    const stopped = deferred()
    async function* endless() {
      try {
        for (;;) yield await new Promise((resolve) => setImmediate(resolve, { a: 1 }))
      } finally {
        stopped.resolve()
      }
    }
    mock(api.subscription('A', ({ subscription }) => subscription.from(endless)))
    const results = connect(t).iterate({ query: A })
    assert.deepEqual((await results.next()).value, { data: { a: 1 } })
    await results.return()
    await stopped
  },

  async "a boundary's once and reset are its own"({ t, mock }) {
    const live = []
    const resolver = ({ subscription, finalize, params }) => {
      live.push(params.name)
      finalize(() => live.splice(live.indexOf(params.name), 1))
      subscription.publish({ data: {} })
    }
    const server = mock(graphql.link('*/rooms/:name').subscription('A', resolver, { once: true }))
    const run = server.boundary(async (name, after) => {
      await connect(t, `http://api.test/rooms/${name}`).iterate({ query: A }).next()
      after?.()
    })
    await run('kept')
    await run('reset', server.resetHandlers)
    await new Promise(setImmediate)
    assert.deepEqual(live, ['kept'])
  },

  async 'operation() leaves a socket to a ws.link() that takes it'({ t, mock }) {
    mock(
      api.operation(() => {}),
      ws.link(ENDPOINT).addEventListener('connection', ({ client }) => {
        client.addEventListener('message', () => client.send('"by hand"'))
      }),
    )
    const socket = await openSocket(t)
    socket.send({ type: 'connection_init' })
    assert.equal(await socket.next(), 'by hand')
  },

  async 'a link may be spelt with ws:'({ t, mock }) {
    const link = graphql.link('ws://api.test/graphql')
    mock(link.subscription('A', publishing({ a: 1 })), link.operation(says({ b: 1 })))
    const client = connect(t)
    const results = [await collect(client, A), await collect(client, 'subscription B { b }')]
    assert.deepEqual(results, [[{ a: 1 }], [{ b: 1 }]])
  },

  async 'verify() knows of misses, throws and unused handlers'({ t, mock }) {
    const server = mock(
      api.subscription('A', publishing()),
      api.subscription('Throws', () => assert.fail('Broken')),
    )
    const client = connect(t)
    await collect(client, A)
    server.verify()
    assert.throws(
      () => server.verify({ unused: true }),
      ({ message }) => /subscription Throws/.test(message) && !/subscription A/.test(message),
    )
    await collect(client, 'subscription Throws { a }')
    await collect(client, 'subscription Missing { a }')
    assert.throws(() => server.verify(), /Broken.*subscription Missing/s)
  },

  async 'an add-on can run a handler by itself'({ t, mock }) {
    const handler = api.subscription('A', publishing({ a: 1 }), { once: true })
    mock(ws.link(ENDPOINT).addEventListener('connection', (connection) => handler.run(connection)))
    const client = connect(t)
    assert.deepEqual(await collect(client, A), [{ a: 1 }])
    assert.match((await collect(client, A))[0].errors[0].message, /No handler matched/)
  },

  async 'what is not of the protocol closes the socket'({ t, mock }) {
    mock(api.subscription('A', publishing()))
    for (const frame of ['text', { type: 'start' }, { type: 'subscribe', id: '1' }]) {
      const socket = await openSocket(t)
      socket.send(frame)
      assert.equal(await socket.next(), 4400)
    }
  },

  async 'bad input says what to do'({ t, mock, printed }) {
    assert.throws(() => api.subscription(() => {}), /takes an operation's name/)
    assert.throws(() => api.subscription('A'), /needs a function/)
    assert.throws(() => api.subscription('query A { a }', () => {}), /holds a query/)
    const taken = deferred()
    mock(api.subscription('A', taken.resolve))
    const results = collect(connect(t), A)
    const { subscription } = await taken
    assert.throws(() => subscription.publish('text'), /takes a result such as/)
    assert.throws(() => subscription.error(new Error('One')), /one or more errors/)
    subscription.error([new Error('One')])
    assert.deepEqual(await results, [{ errors: [{ message: 'One' }] }])
    subscription.publish({ data: {} })
    subscription.publish({ data: {} })
    assert.equal(printed.warn.length, 1)
  },
})

runCases('standin', { setupServer }, { subscriptions })
