import assert from 'node:assert/strict'
import { ApolloClient, gql, InMemoryCache } from '@apollo/client'
import { GraphQLWsLink } from '@apollo/client/link/subscriptions'
import { parse } from 'graphql'
import { firstValueFrom } from 'rxjs'
import { deferred } from '../../../support/mocking.js'
import { ENDPOINT, says } from '../requests.js'
import { collect, connect, openSocket, publishing, startGraphQLServer } from '../sockets.js'

const INIT = { type: 'connection_init' }
const subscribe = (id, query) => ({ id, type: 'subscribe', payload: { query } })

export function subscriptions({ graphql }) {
  const api = graphql.link(ENDPOINT)
  return {
    async 'by name, RegExp or document, on one socket'({ t, mock }) {
      mock(
        api.subscription('A', publishing({ a: 1 }, { a: 2 })),
        api.subscription(/^B/, publishing({ b: 1 })),
        api.subscription(parse('subscription C { c }'), publishing()),
      )
      const client = connect(t)
      const results = ['A', 'Bee', 'C'].map((name) => collect(client, `subscription ${name} { x }`))
      assert.deepEqual(await Promise.all(results), [[{ a: 1 }, { a: 2 }], [{ b: 1 }], []])
    },

    async 'what the resolver and the event get'({ t, mock }) {
      const server = mock(
        graphql.link('http://api.test/:path').subscription('A', (info) => {
          const { params, operationName, request, subscription } = info
          const { query, variables } = subscription
          publishing({
            ...params,
            operationName,
            host: new URL(request.url).host,
            query,
            variables,
          })(info)
        }),
      )
      const announced = new Promise((resolve) => server.events.on('graphql:subscription', resolve))
      const query = 'subscription A { a }'
      assert.deepEqual(await collect(connect(t), query, { id: 1 }), [
        { path: 'graphql', operationName: 'A', host: 'api.test', query, variables: { id: 1 } },
      ])
      const event = await announced
      assert.deepEqual([event.operationName, event.query, event.variables], ['A', query, { id: 1 }])
    },

    async 'from() publishes each value, and error() ends it'({ t, mock }) {
      mock(
        api.subscription('A', async ({ subscription }) => {
          await subscription.from(ReadableStream.from([{ a: 1 }, { a: 2 }]))
          subscription.error([{ message: 'Over' }])
        }),
      )
      const results = await collect(connect(t), 'subscription A { a }')
      assert.deepEqual(results, [{ a: 1 }, { a: 2 }, { errors: [{ message: 'Over' }] }])
    },

    async 'once and use()'({ t, mock }) {
      const server = mock(api.subscription('A', publishing({ a: 'default' })))
      server.use(api.subscription('A', publishing({ a: 'once' }), { once: true }))
      const client = connect(t)
      const next = async () => (await collect(client, 'subscription A { a }'))[0].a
      assert.deepEqual([await next(), await next()], ['once', 'default'])
    },

    async 'finalize() runs when the client unsubscribes or leaves, and on reset'({ t, mock }) {
      let finalized
      const server = mock(
        api.subscription('A', ({ subscription, finalize }) => {
          finalize(finalized.resolve)
          subscription.publish({ data: { a: 1 } })
        }),
      )
      const endings = [
        (results) => results.return(),
        () => server.resetHandlers(),
        (_, client) => client.dispose(),
      ]
      for (const end of endings) {
        finalized = deferred()
        const client = connect(t)
        const results = client.iterate({ query: 'subscription A { a }' })
        assert.deepEqual((await results.next()).value, { data: { a: 1 } })
        await end(results, client)
        await finalized
      }
    },

    async 'a ping gets a pong'({ t, mock }) {
      mock(api.subscription('A', publishing()))
      const socket = await openSocket(t)
      socket.send(INIT, { type: 'ping' })
      assert.deepEqual(
        [await socket.next(), await socket.next()],
        [{ type: 'connection_ack' }, { type: 'pong' }],
      )
    },

    async 'a socket with another subprotocol is unhandled'({ mock, printed }) {
      mock(api.subscription('A', publishing()))
      const socket = new WebSocket('ws://api.test/graphql', 'chat')
      await new Promise((resolve) => (socket.onerror = resolve))
      assert.match(printed.error.join(), /WebSocket connection/)
    },

    async "a link's operation() sees subscriptions"({ t, mock }) {
      const seen = deferred()
      mock(
        api.operation(({ operationName, variables }) => seen.resolve([operationName, variables])),
      )
      void collect(connect(t), 'subscription A { a }', { id: 1 })
      assert.deepEqual(await seen, ['A', { id: 1 }])
    },

    async 'passthrough() forwards, and a listener may replace a result'({ t, mock }) {
      const real = await startGraphQLServer(t)
      const heard = []
      mock(
        graphql.link(real.url).subscription('A', ({ subscription }) => {
          const original = subscription.passthrough()
          for (const type of ['connection_ack', 'complete'])
            original.addEventListener(type, () => heard.push(type))
          original.addEventListener('next', (event) => {
            if (event.data.payload.data.count !== 2) return
            event.preventDefault()
            subscription.publish({ data: { count: 20 } })
          })
        }),
      )
      const client = connect(t, real.url, { connectionParams: { token: 'key' } })
      assert.deepEqual(await collect(client, 'subscription A { count }'), [
        { count: 1 },
        { count: 20 },
      ])
      assert.deepEqual(heard, ['connection_ack', 'complete'])
      assert.deepEqual(real.connectionParams, [{ token: 'key' }])
    },

    async 'unsubscribing reaches the real server'({ t, mock }) {
      const real = await startGraphQLServer(t)
      mock(
        graphql.link(real.url).subscription('A', ({ subscription }) => subscription.passthrough()),
      )
      const results = connect(t, real.url).iterate({ query: 'subscription A { idle }' })
      assert.deepEqual((await results.next()).value, { data: { idle: 0 } })
      await results.return()
      await real.completed
    },

    async 'Apollo Client'({ t, mock }) {
      mock(api.subscription('A', publishing({ a: 1 })))
      const link = new GraphQLWsLink(connect(t))
      const client = new ApolloClient({ cache: new InMemoryCache(), link })
      const { data } = await firstValueFrom(
        client.subscribe({ query: gql('subscription A { a }') }),
      )
      assert.deepEqual(data, { a: 1 })
    },
  }
}

export function subscriptionDifferences({ graphql }) {
  const api = graphql.link(ENDPOINT)

  /** The types of the frames that a query gets before a later subscription, `Last`, is over. */
  const framesFor =
    (query, ...handlers) =>
    async ({ t, mock }) => {
      const last = async (info) => (await new Promise(setImmediate), publishing()(info))
      mock(api.subscription('Last', last), ...handlers)
      const socket = await openSocket(t)
      socket.send(INIT, subscribe('1', query), subscribe('last', 'subscription Last { a }'))
      const types = []
      for (let frame; (frame = await socket.next()).id !== 'last';)
        if (frame.id) types.push(frame.type)
      return types
    }

  return {
    'a subscription that nothing handles': {
      run: framesFor('subscription B { b }'),
      standin: ['error'],
      msw: [],
    },
    'a syntax error': { run: framesFor('subscription B {'), standin: ['error'], msw: [] },
    'a query over the socket': {
      run: framesFor('query A { a }', api.query('A', says({ a: 1 }))),
      standin: ['next', 'complete'],
      msw: [],
    },
    'a response from operation()': {
      run: framesFor('subscription A { a }', api.operation(says({ a: 1 }))),
      standin: ['next', 'complete'],
      msw: [],
    },
    'no response from operation()': {
      run: framesFor(
        'subscription A { a }',
        api.operation(() => {}),
        api.subscription('A', publishing()),
      ),
      standin: ['complete'],
      msw: [],
    },
    'use() after the socket has opened': {
      async run({ t, mock }) {
        const server = mock(api.subscription('A', publishing({ a: 'old' })))
        const client = connect(t)
        await collect(client, 'subscription A { a }')
        server.use(api.subscription('A', publishing({ a: 'new' })))
        return (await collect(client, 'subscription A { a }'))[0].a
      },
      standin: 'new',
      msw: 'old',
    },
    'restoreHandlers()': {
      async run({ t, mock }) {
        const server = mock(
          api.subscription('A', publishing({ a: 'once' }), { once: true }),
          api.subscription('A', publishing({ a: 'default' })),
        )
        const client = connect(t)
        await collect(client, 'subscription A { a }')
        server.restoreHandlers()
        return (await collect(client, 'subscription A { a }'))[0].a
      },
      standin: 'once',
      msw: 'default',
    },
    'an id that is in use': {
      async run({ t, mock }) {
        mock(api.subscription('A', ({ subscription }) => subscription.publish({ data: {} })))
        const socket = await openSocket(t)
        socket.send(
          INIT,
          subscribe('1', 'subscription A { a }'),
          subscribe('1', 'subscription A { a }'),
        )
        await socket.next()
        await socket.next()
        const third = await socket.next()
        return third.type ?? third
      },
      standin: 4409,
      msw: 'next',
    },
  }
}
