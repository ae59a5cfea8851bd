const assert = require('node:assert/strict')
const { test } = require('node:test')
const { rest, graphql } = require('msw')
const { setupServer } = require('msw/node')

const server = setupServer(
  graphql.query('Book', (req, res, ctx) => res(ctx.data({ id: req.variables.id }))),
  rest.post('https://api.test/books/:id', (req, res, ctx) =>
    res(ctx.status(201), ctx.json({ id: req.params.id, ...req.body })),
  ),
)

test('the handlers answer', async (t) => {
  server.listen({ onUnhandledRequest: 'error' })
  t.after(() => server.close())
  const post = async (path, body) => {
    const init = { method: 'POST', headers: { 'content-type': 'application/json' } }
    return (await fetch(`https://api.test${path}`, { ...init, body: JSON.stringify(body) })).json()
  }
  assert.deepEqual(await post('/books/1', { title: 'Emma' }), { id: '1', title: 'Emma' })
  const query = 'query Book { id }'
  assert.deepEqual(await post('/graphql', { query, variables: { id: 2 } }), { data: { id: 2 } })
})
