import assert from 'node:assert/strict'

const GRAPHQL = 'application/graphql-response+json'
const PLAIN = 'application/json'

export function graphqlCases({ graphql, HttpResponse, getResponse }) {
  const api = graphql.link('*')
  const asking = (accept, name = 'Cart') => ({
    method: 'POST',
    headers: { 'content-type': PLAIN, accept },
    body: JSON.stringify({ query: `query ${name} { total }` }),
  })
  const cart = () => api.query('Cart', () => HttpResponse.json({ data: {} }))

  return {
    async 'the answer has the media type that the client prefers'({ mock, send }) {
      mock(cart())
      for (const [accept, expected] of [
        [GRAPHQL, GRAPHQL],
        [`${GRAPHQL}; charset=utf-8, ${PLAIN}`, GRAPHQL],
        [`multipart/mixed, ${PLAIN};q=0.9, ${GRAPHQL}`, GRAPHQL],
        [`${PLAIN}, ${GRAPHQL}`, PLAIN],
        [`${GRAPHQL};q=0.5, ${PLAIN}`, PLAIN],
        [`${GRAPHQL};q=0`, PLAIN],
        ['*/*', PLAIN],
      ]) {
        assert.equal(
          (await send('/', asking(accept))).headers.get('content-type'),
          expected,
          accept,
        )
      }
    },

    async 'in getResponse too'({ origin }) {
      const response = await getResponse([cart()], new Request(origin, asking(GRAPHQL)))
      assert.deepEqual(
        [response.headers.get('content-type'), await response.json()],
        [GRAPHQL, { data: {} }],
      )
    },

    async 'but a type that the resolver chose stays'({ mock, send }) {
      mock(
        api.query('Named', () => HttpResponse.json({}, { headers: { 'content-type': PLAIN } })),
        api.query('Standard', () => Response.json({})),
      )
      for (const name of ['Named', 'Standard']) {
        assert.equal((await send('/', asking(GRAPHQL, name))).headers.get('content-type'), PLAIN)
      }
    },
  }
}
