import { once } from 'node:events'
import { createServer } from 'node:http'
import { test as base } from '@playwright/test'
import { graphql, http, HttpResponse, passthrough } from 'msw'

/** Serves an empty page on loopback, and answers every other request with "real". */
export const test = base.extend({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from it.
  async baseURL({}, use) {
    const server = createServer((request, response) => {
      response.setHeader('content-type', 'text/html')
      response.end(request.url === '/' ? '<link rel="icon" href="data:,">' : 'real')
    })
    await once(server.listen(0, '127.0.0.1'), 'listening')
    await use(`http://127.0.0.1:${server.address().port}`)
    server.closeAllConnections()
    server.close()
  },
  async ask({ page }, use) {
    await use(async (path, init) => {
      if (page.url() === 'about:blank') await page.goto('/')
      const send = ([url, options]) =>
        fetch(url, options).then(
          (it) => it.text(),
          () => 'failed',
        )
      return page.evaluate(send, [path, init])
    })
  },
})

export const handlers = [
  http.get('/books/:id', ({ params }) => HttpResponse.text(`book ${params.id}`)),
  http.post('/echo', async ({ request }) => HttpResponse.text(await request.text())),
  http.get('/login', () => HttpResponse.text('', { headers: { 'set-cookie': 'user=ada' } })),
  http.get('/me', ({ cookies }) => HttpResponse.text(cookies.user ?? 'nobody')),
  http.get('/passed', passthrough),
  graphql.query('Book', ({ variables }) => HttpResponse.json({ data: variables })),
]

export const BOOK_QUERY = {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ query: 'query Book { id }', variables: { id: 1 } }),
}
