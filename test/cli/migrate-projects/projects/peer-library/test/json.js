import assert from 'node:assert/strict'
import { test } from 'node:test'
import { setupServer } from 'msw/node'
import { json } from '../src/index.js'

test('answers with JSON', async (t) => {
  const server = setupServer(json('https://api.test/books', ['Emma']))
  server.listen({ onUnhandledRequest: 'error' })
  t.after(() => server.close())
  assert.deepEqual(await (await fetch('https://api.test/books')).json(), ['Emma'])
})
