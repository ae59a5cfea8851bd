import { http, HttpResponse } from 'standin'

export default {
  default: [http.get('/api/books', () => HttpResponse.json(['Emma', 'Ulysses']))],
  // A plain object needs no import, so a package can publish it.
  down: [
    { method: 'get', endpoint: '/api/books', handler: () => new Response(null, { status: 503 }) },
  ],
}
