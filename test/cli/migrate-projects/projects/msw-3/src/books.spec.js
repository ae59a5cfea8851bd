import { http, HttpResponse } from 'msw/http'
import { setupServer } from 'msw/node'
import { delay } from 'msw/utils/delay'

const server = setupServer(
  http.get('https://api.test/books/:id', async ({ params }) => {
    await delay(1)
    return HttpResponse.json({ id: params.id })
  }),
)
beforeAll(() => server.listen({ onUnhandledFrame: 'error' }))
afterAll(() => server.close())

test('fetches a book', async () => {
  expect(await (await fetch('https://api.test/books/1')).json()).toEqual({ id: '1' })
})
