import { http, HttpResponse } from 'standin'

export const handlers = [
  http.get('https://api.test/books', () => HttpResponse.json(['Emma', 'Dracula'])),
  http.get('https://api.test/user', () => HttpResponse.json({ name: 'reader' })),
]
