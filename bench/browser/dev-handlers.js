import { http, HttpResponse } from '../../dist/index.mjs'

const answer = ({ request }) => HttpResponse.json({ id: request.url.split('/').pop() })

export const handlers = [http.get('/api/:id', answer), http.get('https://api.test/:id', answer)]
