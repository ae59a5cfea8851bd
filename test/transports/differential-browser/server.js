// The reference. It shares no code with standin, and gives each draw the answer that was drawn.
import http from 'node:http'
import { WebSocketServer } from 'ws'
import { readProjectFile } from '../browser/support/site.js'
import { listen } from '../../support/real-server.js'
import { COMMON_HEADERS, placeOf } from './page/place.js'

/** `run(id)` gives the record of one run: its `draw`, the `requests` that came, and two promises. */
export async function startServers() {
  const runs = new Map()
  function run(id) {
    if (!runs.has(id)) {
      runs.set(id, { requests: [], closed: Promise.withResolvers(), cut: Promise.withResolvers() })
    }
    return runs.get(id)
  }

  async function respond(request, response) {
    if (request.method === 'OPTIONS') return response.writeHead(204, COMMON_HEADERS.flat()).end()
    if (!request.url.startsWith('/run/')) return serveFile(request.url, response)
    const { id, hop } = placeOf(request.url)
    const { draw, requests, closed, cut } = run(id)
    const { redirects, status, statusText, headers, base64, delivery } = draw.answer
    const body = Buffer.concat(await request.toArray().catch(() => [])).toString('latin1')
    requests.push({ method: request.method, headers: Object.entries(request.headers).sort(), body })
    response.sendDate = false
    if (hop < redirects.length) {
      const lines = [...COMMON_HEADERS.flat(), 'location', `${hop + 1}`, 'content-length', '0']
      return response.writeHead(redirects[hop], lines).end()
    }
    response.on('close', closed.resolve)
    // Chromium would wait five seconds for the end of a cancelled body, to use its connection again.
    if (!draw.answer.ends) response.shouldKeepAlive = false
    response.writeHead(status, statusText, [...COMMON_HEADERS, ...headers].flat())
    response.write(Buffer.from(base64, 'base64'))
    if (draw.answer.ends || request.method === 'HEAD') response.end()
    else if (delivery === 'broken') await cut.promise.then(() => response.socket?.destroy())
  }

  function converse(socket, request) {
    const { draw, closed } = run(placeOf(request.url).id)
    const [code, reason] = draw.serverClosure
    const close = () =>
      code === 1006 ? socket.terminate() : socket.close(code === 1005 ? undefined : code, reason)
    socket.on('close', (code, reason) => closed.resolve([code, String(reason)]))
    socket.on('message', (data, binary) =>
      String(data) === 'leave' ? close() : socket.send(data, { binary }),
    )
    if (draw.greets) socket.send('hello')
    if (draw.ending === 'server at once') close()
  }

  const start = () => {
    const server = http.createServer(respond)
    new WebSocketServer({ server }).on('connection', converse)
    return listen(server)
  }
  const [own, other] = [await start(), await start()]
  const close = () => Promise.all([own.close(), other.close()])
  return { origin: own.origin, otherOrigin: other.origin, run, close }
}

async function serveFile(path, response) {
  if (path === '/') {
    response.setHeader('content-type', 'text/html')
    return response.end(`<!doctype html><link rel="icon" href="data:,">
      <script type="module" src="/test/transports/differential-browser/page/main.js"></script>`)
  }
  response.setHeader('content-type', 'text/javascript')
  response.end(
    await readProjectFile(path.endsWith('Worker.js') ? `dist/worker${path}` : `.${path}`),
  )
}
