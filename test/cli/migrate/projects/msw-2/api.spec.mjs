import assert from 'node:assert/strict'
import { test } from 'node:test'
import { HttpHandler, HttpResponse } from 'msw'
import { setupServer } from 'msw/node'
import { createOpenApiHttp } from 'openapi-msw'

const http = createOpenApiHttp({ baseUrl: 'https://api.test' })
const handler = http.get('/books', () => HttpResponse.json(['Emma']))
const server = setupServer(handler)

test("an add-on's handler answers, and comes from the project's own library", async (t) => {
  server.listen({ onUnhandledRequest: 'error' })
  t.after(() => server.close())
  assert.deepEqual(await (await fetch('https://api.test/books')).json(), ['Emma'])
  assert.ok(handler instanceof HttpHandler)
})
