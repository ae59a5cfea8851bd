// It serves the page and nothing else: there is no back end.
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'

const page = readFileSync(new URL('index.html', import.meta.url))
const server = createServer(({ url }, response) => {
  if (url === '/') response.writeHead(200, { 'content-type': 'text/html' }).end(page)
  else response.writeHead(404).end()
})
server.listen(0, '127.0.0.1', () => console.log(`Serving on port ${server.address().port}.`))
