// The app, its one real endpoint, and standin's worker file.
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'

const read = (url) => readFileSync(new URL(url, import.meta.url))
const routes = new Map([
  ['/', ['text/html', read('app/index.html')]],
  ['/main.js', ['text/javascript', read('app/main.js')]],
  ['/api/books', ['application/json', '["Moby-Dick"]']],
  [
    '/mockServiceWorker.js',
    ['text/javascript', read(import.meta.resolve('standin/mockServiceWorker.js'))],
  ],
])

export function respond(request, response) {
  const [type, body] = routes.get(request.url) ?? []
  response.writeHead(body ? 200 : 404, { 'content-type': type ?? 'text/plain' }).end(body)
}

if (process.argv[1] === import.meta.filename) createServer(respond).listen(4281, '127.0.0.1')
