import { http, HttpResponse } from 'msw'
import { setupServer } from 'msw/node'
import { addBook } from './client.js'

const server = setupServer()
beforeAll(() => server.listen({ onUnhandledRequest: 'error' }))
afterEach(() => server.resetHandlers())
afterAll(() => server.close())

test('adds a book', async () => {
  server.use(
    http.post<never, { title: string }>('https://api.test/books', async ({ request }) =>
      HttpResponse.json({ id: 1, ...(await request.json()) }),
    ),
  )
  expect(await addBook('Emma')).toEqual({ id: 1, title: 'Emma' })
})

test('fails with the network', async () => {
  server.use(http.post('https://api.test/books', () => HttpResponse.error()))
  await expect(addBook('Emma')).rejects.toThrow('Failed to fetch')
})
