import { ask, bodyOf, echo, ENDPOINT, post, says, upload } from '../requests.js'

export function differences({ graphql }) {
  const api = graphql.link(ENDPOINT)
  const named = ({ operationName }) => Response.json({ data: operationName })
  const statusOf = (responding) =>
    responding.then(
      ({ status }) => status,
      () => 'refused',
    )
  return {
    'handlers for any URL, with no link': {
      run({ mock }) {
        if (!graphql.query) return 'absent'
        mock(
          graphql.query('A', says('a')),
          graphql.mutation('B', says('b')),
          graphql.operation(named),
        )
        return Promise.all(['query A{a}', 'mutation B{b}', 'query C{c}'].map((query) => ask(query)))
      },
      standin: ['a', 'b', 'C'],
      msw2: ['a', 'b', 'C'],
      msw3: 'absent',
    },
    'operationName picks among several operations': {
      async run({ mock }) {
        mock(api.operation(named))
        const query = 'query A{a} mutation B{b}'
        const unknown = await statusOf(post({ query, operationName: 'C' }))
        return [await ask(query, { operationName: 'B' }), await ask(query), unknown]
      },
      standin: ['B', 'A', 400],
      msw2: ['A', 'A', 200],
      msw3: ['B', 'A', 'refused'],
    },
    'a lone operation runs whatever operationName says': {
      run: ({ mock }) => (mock(api.operation(named)), ask('query A{a}', { operationName: 'B' })),
      standin: 'A',
      msw2: 'A',
      msw3: 'refused',
    },
    'a syntax error': {
      async run({ mock }) {
        mock(graphql.link('*').query('A', echo))
        const body = await ask('query A { a')
        return body.errors?.[0].message.slice(0, 12) ?? body
      },
      standin: 'Syntax Error',
      msw: 'refused',
    },
    'an upload whose map is wrong': {
      run({ mock }) {
        mock(api.mutation('A', echo))
        const operation = { query: 'mutation A{a}', variables: { file: null } }
        const maps = [{ 1: ['variables.file'] }, { 0: ['variables.no.file'] }]
        return Promise.all(maps.map((map) => statusOf(upload(operation, map, { 0: 'a' }))))
      },
      standin: [400, 400],
      msw: ['refused', 'refused'],
    },
    'a batch': {
      run({ mock }) {
        mock(api.operation(named))
        return bodyOf(post([{ query: 'query A{a}' }, { query: 'query B{b}' }]))
      },
      standin: [{ data: 'A' }, { data: 'B' }],
      msw: 'refused',
    },
    'a persisted query': {
      run({ mock }) {
        mock(api.query('A', named), api.mutation('B', named))
        const extensions = { persistedQuery: { version: 1, sha256Hash: 'abc' } }
        return Promise.all([
          ask(undefined, { operationName: 'A', extensions }),
          ask(undefined, { operationName: 'B', documentId: 'abc' }),
          ask(undefined, { operationName: 'A' }),
        ])
      },
      standin: ['A', 'B', 'refused'],
      msw: ['refused', 'refused', 'refused'],
    },
    'a document given as plain text': {
      run: ({ mock }) => (mock(api.query('query A { a }', named)), ask('query A{a}')),
      standin: 'A',
      msw: 'refused',
    },
    'an anonymous operation that a later handler takes': {
      async run({ mock, printed }) {
        mock(api.query('A', echo), api.operation(echo))
        await ask('{ a }')
        return printed.warn.length
      },
      standin: 0,
      msw: 1,
    },
  }
}
