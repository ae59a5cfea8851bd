import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client'
import { BatchHttpLink } from '@apollo/client/link/batch-http'
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries'
import { GraphQLClient } from 'graphql-request'
import { runCases } from '../../support/side-by-side.js'
import { graphql, http, HttpResponse, passthrough, setupServer } from '../../support/standin.js'
import { bodyOf, echo, ENDPOINT, post, says, upload } from './requests.js'

const batchOf = (...names) => names.map((name) => ({ query: `query ${name} { a }` }))
const dataOf = async (responding) =>
  (await bodyOf(responding)).map(({ data, errors }) => data ?? errors[0].message)
const describeRequest = async (request) => Response.json({ data: await request.json() })

const batches = () => ({
  async 'once, fall-through and use() hold, operation by operation'({ mock }) {
    const server = mock(
      graphql.query('A', () => {}),
      graphql.operation(says('last')),
    )
    server.use(graphql.query('A', says('once'), { once: true }), graphql.query('B', says('b')))
    assert.deepEqual(await dataOf(post(batchOf('A', 'B', 'A', 'C'))), ['once', 'b', 'last', 'last'])
  },

  async 'each boundary answers with its own handlers'({ mock }) {
    const server = mock()
    const run = server.boundary((name) => {
      server.use(graphql.query('A', says(name)))
      return dataOf(post(batchOf('A', 'A')))
    })
    assert.deepEqual((await Promise.all([run('x'), run('y')])).join(), 'x,x,y,y')
  },

  async 'a resolver gets a request that holds its operation alone'({ mock }) {
    mock(
      graphql.operation(async ({ request }) =>
        Response.json({ data: [request.headers.get('authorization'), await request.json()] }),
      ),
    )
    const batch = batchOf('A', 'B')
    const data = await dataOf(post(batch, ENDPOINT, { authorization: 'key' }))
    assert.deepEqual(
      data,
      batch.map((operation) => ['key', operation]),
    )
  },

  async '"error" refuses an unhandled operation by name'({ mock, printed, startReal }) {
    const real = await startReal(describeRequest)
    const unhandled = []
    const server = mock(graphql.query('A', says('a')))
    server.events.on('request:unhandled', ({ request }) => unhandled.push(request.json()))
    const [a, b] = await dataOf(post(batchOf('A', 'B'), real.origin))
    assert.equal(a, 'a')
    assert.match(b, /No handler matched query B at POST/)
    assert.match(printed.error.join(), /query B/)
    assert.deepEqual([await Promise.all(unhandled), real.requests], [batchOf('B'), []])
  },

  async '"warn" sends it to the real server alone, and says so'({ listen, printed, startReal }) {
    const real = await startReal(describeRequest)
    listen('warn', graphql.query('A', says('a')), graphql.query('C', passthrough))
    const data = await dataOf(post(batchOf('A', 'B', 'C'), real.origin))
    assert.deepEqual(data, ['a', ...batchOf('B', 'C')])
    assert.equal(printed.warn.length, 1)
    assert.match(printed.warn[0], /query B .* went to the real network/)
  },

  async 'a batch with no part for any handler stays whole'({ mock, printed }) {
    const server = mock(graphql.query('A', says('a')))
    assert.equal(await bodyOf(post(batchOf('B', 'C'))), 'refused')
    assert.match(printed.error.join(), /No handler matched query B, query C at/)
    server.resetHandlers(
      graphql.query('A', says('a')),
      http.post(ENDPOINT, ({ request }) => describeRequest(request)),
    )
    assert.deepEqual(await bodyOf(post(batchOf('B', 'C'))), { data: batchOf('B', 'C') })
  },

  async 'a failure stays in its own entry'({ mock }) {
    mock(
      graphql.query('A', says('a')),
      graphql.query('Throws', () => assert.fail('Broken')),
      graphql.query('Text', () => HttpResponse.text('Slow down', { status: 429 })),
    )
    const body = await bodyOf(post([...batchOf('A', 'Throws', 'Text'), { query: 'query {' }]))
    assert.deepEqual(body.slice(0, 3), [
      { data: 'a' },
      { errors: [{ message: 'Broken', extensions: { status: 500 } }] },
      { errors: [{ message: 'Slow down', extensions: { status: 429 } }] },
    ])
    assert.match(body[3].errors[0].message, /^Syntax Error/)
  },

  async 'a network error fails the whole request'({ mock }) {
    mock(graphql.query('A', says('a')), graphql.query('B', HttpResponse.error))
    assert.equal(await bodyOf(post(batchOf('A', 'B'))), 'refused')
  },

  async 'headers and cookies are merged'({ mock }) {
    mock(
      graphql.operation(({ operationName: name }) =>
        HttpResponse.json(
          { data: name },
          { headers: { 'set-cookie': `${name}=1`, [name]: 'yes' } },
        ),
      ),
    )
    const { headers } = await post(batchOf('A', 'B'))
    assert.deepEqual(
      [headers.getSetCookie(), headers.get('a'), headers.get('b')],
      [['A=1', 'B=1'], 'yes', 'yes'],
    )
  },

  async 'files go with their operation, to a resolver or the network'({ listen, startReal }) {
    const real = await startReal(async (request) => {
      const form = await request.formData()
      return Response.json({
        data: [[...form.keys()], form.get('map'), await form.get('y').text()],
      })
    })
    listen(
      'bypass',
      graphql.mutation('A', ({ variables }) => says(variables.file.name)()),
    )
    const batch = ['A', 'B'].map((name) => ({
      query: `mutation ${name}{a}`,
      variables: { file: null },
    }))
    const map = { x: ['0.variables.file'], y: ['1.variables.file'] }
    assert.deepEqual(await dataOf(upload(batch, map, { x: 'one', y: 'two' }, real.origin)), [
      'one.txt',
      [['operations', 'map', 'y'], '{"y":["variables.file"]}', 'two'],
    ])
  },

  async "Apollo's BatchHttpLink"({ mock }) {
    const bodies = []
    mock(
      http.post(ENDPOINT, async ({ request }) => void bodies.push(await request.json())),
      graphql.query('A', says({ a: 1 })),
      graphql.query('B', says({ b: 2 })),
    )
    const link = new BatchHttpLink({ uri: ENDPOINT, batchMax: 2, batchInterval: 10_000 })
    const client = new ApolloClient({ cache: new InMemoryCache(), link })
    const queries = ['query A { a }', 'query B { b }']
    const results = await Promise.all(queries.map((text) => client.query({ query: gql(text) })))
    assert.deepEqual(
      results.map(({ data }) => data),
      [{ a: 1 }, { b: 2 }],
    )
    assert.equal(bodies[0].length, 2)
  },

  async "graphql-request's batchRequests"({ mock }) {
    mock(graphql.query('A', says({ a: 1 })), graphql.query('B', says({ b: 2 })))
    const documents = batchOf('A', 'B').map(({ query }) => ({ document: query }))
    const results = await new GraphQLClient(ENDPOINT).batchRequests(documents)
    assert.deepEqual([results[0].data, results[1].data], [{ a: 1 }, { b: 2 }])
  },
})

const persistedQueries = () => ({
  async "Apollo's PersistedQueryLink, by GET and by POST"({ mock }) {
    const seen = []
    const resolver = ({ request, query, variables }) => {
      seen.push([request.method, query])
      return Response.json({ data: { a: variables.id } })
    }
    mock(graphql.query('A', resolver), graphql.mutation('B', resolver))
    const sha256 = (text) => createHash('sha256').update(text).digest('hex')
    const link = new PersistedQueryLink({ sha256, useGETForHashedQueries: true })
    const client = new ApolloClient({
      cache: new InMemoryCache(),
      link: link.concat(new HttpLink({ uri: ENDPOINT })),
    })
    const a = await client.query({
      query: gql('query A($id: ID) { a(id: $id) }'),
      variables: { id: 1 },
    })
    const b = await client.mutate({
      mutation: gql('mutation B($id: ID) { a(id: $id) }'),
      variables: { id: 2 },
    })
    assert.deepEqual([a.data, b.data], [{ a: 1 }, { a: 2 }])
    assert.deepEqual(seen, [
      ['GET', ''],
      ['POST', ''],
    ])
  },

  async 'one sent by GET is never a mutation'({ mock, printed }) {
    mock(graphql.mutation('A', echo))
    assert.equal(await bodyOf(fetch(`${ENDPOINT}?operationName=A&documentId=1`)), 'refused')
    assert.match(printed.error.join(), /persisted operation A/)
  },
})

runCases('standin', { setupServer }, { batches, 'persisted queries': persistedQueries })
