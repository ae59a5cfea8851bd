import { http, HttpResponse } from 'standin'

const books: string[] = ['Emma']

export const handlers = [
  http.get('https://api.test/books', () => HttpResponse.json(books)),
  http.post('https://api.test/books', async ({ request }) => {
    books.push(await request.text())
    return new HttpResponse(null, { status: 201 })
  }),
  http.get('https://api.test/user', () => HttpResponse.json({ name: 'Ada' })),
]

export const scenarios = {
  abroad: [
    http.get('https://api.test/books', () => HttpResponse.json(['Candide'])),
    http.get('https://api.test/user', () => HttpResponse.json({ name: 'Zadig' })),
  ],
}

export const startOptions = { onUnhandledRequest: 'error' }
