import assert from 'node:assert/strict'
import { test } from 'node:test'
import { http, HttpResponse } from 'msw/http'
import { setupServer } from 'msw/node'
import { delay } from 'msw/utils/delay'

const server = setupServer(
  http.get('https://api.test/books/:id', async ({ params }) => {
    await delay(1)
    return HttpResponse.json({ id: params.id })
  }),
)

test('the handlers answer', async (t) => {
  server.listen({ onUnhandledFrame: 'error' })
  t.after(() => server.close())
  assert.deepEqual(await (await fetch('https://api.test/books/1')).json(), { id: '1' })
})
