import assert from 'node:assert/strict'
import { test } from 'node:test'
import { handlers } from '@shelf/mocks'
// Only msw brings this package to the workspace.
import { parse, print } from 'graphql'
import { setupServer } from 'msw/node'

test("another package's handlers answer", async (t) => {
  const server = setupServer(...handlers)
  server.listen({ onUnhandledRequest: 'error' })
  t.after(() => server.close())
  const query = print(parse('query Book($id: ID!) { id }'))
  const response = await fetch('https://api.test/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables: { id: 1 } }),
  })
  assert.deepEqual(await response.json(), { data: { id: 1 } })
})
