import { once } from 'node:events'
import http from 'node:http'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'

// A browser keeps an origin's worker and storage, so a port used twice would join two tests.
const usedPorts = new Set()

async function bindUnusedPort(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address()
  if (!usedPorts.has(port)) return (usedPorts.add(port), port)
  await new Promise((resolve) => server.close(resolve))
  return bindUnusedPort(server)
}

/** Starts a server on a free loopback port. `close` also ends its connections. */
export async function listen(server, scheme = 'http') {
  const sockets = new Set()
  server.on('connection', (socket) => {
    sockets.add(socket)
    socket.on('close', () => sockets.delete(socket))
  })
  const port = await bindUnusedPort(server)
  return {
    server,
    port,
    origin: `${scheme}://127.0.0.1:${port}`,
    async close() {
      for (const socket of sockets) socket.destroy()
      await new Promise((resolve) => server.close(resolve))
    },
  }
}

/**
 * A Node request listener for a function from `Request` to `Response`.
 * It shares no code with standin, because it is the reference that standin is compared with.
 */
export function toListener(respond) {
  return async (incoming, outgoing) => {
    const aborter = new AbortController()
    outgoing.on('close', () => outgoing.writableEnded || aborter.abort())
    const scheme = incoming.socket.encrypted ? 'https' : 'http'
    const host = incoming.headers.host ?? incoming.headers[':authority']
    const request = new Request(new URL(incoming.url, `${scheme}://${host}`), {
      method: incoming.method,
      headers: Object.entries(incoming.headers).filter(([name]) => !name.startsWith(':')),
      body: ['GET', 'HEAD'].includes(incoming.method) ? null : Readable.toWeb(incoming),
      duplex: 'half',
      signal: aborter.signal,
    })
    const response = await respond(request)
    if (response.type === 'error') return void incoming.socket.destroy()
    for (const [name, value] of response.headers) {
      outgoing.setHeader(name, name === 'set-cookie' ? response.headers.getSetCookie() : value)
    }
    if (response.statusText && incoming.httpVersionMajor === 1) {
      outgoing.statusMessage = response.statusText
    }
    outgoing.statusCode = response.status
    if (!response.body || incoming.method === 'HEAD') return void outgoing.end()
    outgoing.flushHeaders()
    await pipeline(Readable.fromWeb(response.body), outgoing).catch(() => {})
  }
}

/** A real HTTP server. `requests` lists what reached it, as `'GET /path'`. */
export async function startRealServer(respond) {
  const requests = []
  const server = http.createServer(toListener(respond))
  server.on('request', ({ method, url }) => requests.push(`${method} ${url}`))
  return { ...(await listen(server)), requests }
}
