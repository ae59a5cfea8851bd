import { http, HttpResponse } from 'msw'

export const handlers = [
  http.get<{ id: string }>('/api/books/:id', ({ params }) => HttpResponse.json({ id: params.id })),
]
