import { HttpResponse, type HttpHandler } from 'msw'
import { createOpenApiHttp } from 'openapi-msw'
import type { paths } from '../generated/paths'

const http = createOpenApiHttp<paths>({ baseUrl: 'https://library.test' })

export const handlers: HttpHandler[] = [
  http.get('/books', ({ query }) =>
    HttpResponse.json([{ id: '1', title: `By ${query.get('author')}` }]),
  ),
  http.post('/books', async ({ request, response }) => response(201).json(await request.json())),
  http.get('/books/{bookId}', ({ params, response }) =>
    params.bookId === '1'
      ? response(200).json({ id: params.bookId, title: 'Emma' })
      : response(404).text('No such book'),
  ),
  http.delete('/books/{bookId}', ({ response }) => response(204).empty()),
]

// @ts-expect-error A book has a title.
http.get('/books', () => HttpResponse.json([{ id: '1' }]))
// @ts-expect-error The parameter is bookId.
http.get('/books/{bookId}', ({ params }) => void params.id)
