import assert from 'node:assert/strict'
import { parse } from 'graphql'
import { ask, bodyOf, echo, ENDPOINT, post, says, upload } from '../requests.js'

export function matching({ graphql, GraphQLHandler, getResponse, http }) {
  const api = graphql.link(ENDPOINT)
  return {
    async 'by type and name'({ mock }) {
      mock(api.query('User', says('query')), api.mutation('User', says('mutation')))
      assert.equal(await ask('mutation User { id }'), 'mutation')
      assert.equal(await ask('# note\nfragment F on T { id } query User { ...F }'), 'query')
      assert.equal(await ask('query user { id }'), 'refused')
    },

    async 'names that start as a keyword does, and rare spellings'({ mock }) {
      mock(api.query('onboarding', says('matched')))
      for (const rest of [
        '{ ...onUser ...on_x ... on T { a } } fragment onUser on T { a } fragment on_x on T { a }',
        '($by: Order = nullsLast) { a(x: [nullable, trueOrFalse, falsey, null, true]) }',
        '($ id: ID) { a(id: $ id) @ skip(if: false) }',
        String.raw`{ a(x: "\u{1F600} \\u{} }", y: """ } \""" """) # }${'\n'} ...onUser }`,
      ]) {
        assert.equal(await ask(`query onboarding ${rest}`), 'matched', rest)
      }
    },

    async 'by GET, beside a parameter with a stray percent sign'({ mock }) {
      mock(api.query('A', echo))
      const { data } = await bodyOf(fetch(`${ENDPOINT}?query=query+A{a(x:%22%C3%A9%22)}&zoom=100%`))
      assert.equal(data?.query, 'query A{a(x:"é")}')
    },

    async 'by RegExp'({ mock }) {
      mock(api.query(/^Get/, says('got')))
      assert.deepEqual([await ask('query GetA{a}'), await ask('query A{a}')], ['got', 'refused'])
    },

    async 'by document, parsed or generated as a String'({ mock }) {
      class TypedDocumentString extends String {}
      mock(
        api.query(parse('query A { a }'), says('parsed')),
        api.mutation(new TypedDocumentString('mutation B { b }'), says('string')),
      )
      assert.deepEqual([await ask('query A{x}'), await ask('mutation B{x}')], ['parsed', 'string'])
    },

    'a document of the wrong type, or with no name, is refused'() {
      assert.throws(() => api.query(parse('mutation A { a }'), echo), /mutation/)
      assert.throws(() => api.query(parse('{ a }'), echo), /name/i)
    },

    async 'by predicate'({ mock }) {
      let keys
      mock(
        api.query((args) => ((keys = Object.keys(args)), args.variables.id === 1), says('one')),
        api.query(async ({ variables }) => ({ matches: variables.id === 2 }), says('two')),
      )
      const answers = []
      for (const id of [1, 2, 3]) answers.push(await ask('query A{a}', { variables: { id } }))
      assert.deepEqual(answers, ['one', 'two', 'refused'])
      assert.equal(await ask('mutation A{a}', { variables: { id: 1 } }), 'refused')
      assert.equal(keys.join(), 'request,query,operationType,operationName,variables,cookies')
    },

    async 'an anonymous operation matches only operation(), and is explained'({ mock, printed }) {
      const server = mock(api.query(/.*/, echo))
      assert.equal(await ask('{ a }'), 'refused')
      assert.match([...printed.warn, ...printed.error].join(), /anonymous.*operation\(/s)
      server.use(api.operation(echo))
      assert.deepEqual(await ask('{ a }'), {
        query: '{ a }',
        operationName: '',
        operationType: 'query',
        variables: {},
      })
    },

    async 'a link keeps to its URL'({ mock }) {
      mock(graphql.link('http://other.test/:version').query('A', says('other')))
      assert.equal(await ask('query A{a}', {}, 'http://other.test/v1?key=1'), 'other')
      assert.equal(await ask('query A{a}'), 'refused')
    },

    async 'GET carries the operation in its URL'({ mock }) {
      mock(api.query('A', echo))
      const [query, variables] = ['query A { a(b: "c=d+e&é") }', { text: '1 + 1 = 2' }]
      const search = new URLSearchParams({ query, variables: JSON.stringify(variables) })
      const { data } = await bodyOf(fetch(`${ENDPOINT}?${search}`))
      assert.deepEqual(data, { query, operationName: 'A', operationType: 'query', variables })
    },

    async 'uploads arrive as files in the variables'({ mock }) {
      mock(
        api.mutation('Send', async ({ variables: { one, many } }) =>
          Response.json([one.name, await one.text(), many.map((file) => file.name)]),
        ),
      )
      const operation = { query: 'mutation Send{a}', variables: { one: null, many: [null, null] } }
      const map = { 0: ['variables.one', 'variables.many.1'], 1: ['variables.many.0'] }
      const body = await bodyOf(upload(operation, map, { 0: 'a', 1: 'b' }))
      assert.deepEqual(body, ['a.txt', 'a', ['b.txt', 'a.txt']])
    },

    async 'the resolver gets cookies and an unread request'({ mock }) {
      mock(api.query('A', async (info) => Response.json([info.cookies, await info.request.json()])))
      const body = { query: 'query A{a}', extensions: { trace: true } }
      assert.deepEqual(await bodyOf(post(body, ENDPOINT, { cookie: 'a=1' })), [{ a: '1' }, body])
    },

    async 'once, fall-through and use() keep their order'({ mock }) {
      const server = mock(
        api.query('A', () => {}),
        api.operation(says('last')),
      )
      server.use(api.query('A', says('once'), { once: true }))
      const answers = await Promise.all([ask('query A{a}'), ask('query A{a}')])
      assert.deepEqual(answers.sort(), ['last', 'once'])
      server.restoreHandlers()
      assert.equal(await ask('query A{a}'), 'once')
    },

    async 'other APIs that have a "query" reach their own handlers'({ mock }) {
      const rest = http.all('*', async ({ request }) => Response.json(await request.text()))
      mock(graphql.link('*').operation(echo), rest)
      const bodies = [
        { query: 'red shoes' },
        { query: 'query language' },
        { query: '{app="web"}' },
        { query: { match_all: {} } },
        [{ query: 'red shoes' }],
        [],
        null,
      ]
      for (const body of bodies) assert.equal(await bodyOf(post(body)), JSON.stringify(body))
      assert.equal(await bodyOf(fetch(`${ENDPOINT}?query=100%`)), '')
    },

    async 'a subclass can match in its own way'({ mock }) {
      class Admin extends GraphQLHandler {
        async predicate(args) {
          return args.parsedResult.variables?.admin === true && super.predicate(args)
        }
      }
      mock(new Admin('query', 'A', ENDPOINT, echo))
      assert.equal((await ask('query A{a}', { variables: { admin: true } })).operationName, 'A')
      assert.equal(await ask('query A{a}'), 'refused')
    },

    async 'getResponse() works with no server'() {
      const request = new Request(ENDPOINT, { method: 'POST', body: '{"query":"query B{b}"}' })
      const handlers = [api.query('A', says('a')), api.query('B', says('b'))]
      assert.deepEqual(await bodyOf(getResponse(handlers, request)), { data: 'b' })
    },

    'info describes the handler'() {
      const { header, operationType, operationName } = api.query(parse('query A{a}'), echo).info
      assert.deepEqual(
        [header, operationType, operationName],
        [`query A (origin: ${ENDPOINT})`, 'query', 'A'],
      )
      assert.equal(api.operation(echo).info.header, `all (origin: ${ENDPOINT})`)
    },
  }
}
