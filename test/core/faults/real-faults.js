import http from 'node:http'
import http2 from 'node:http2'
import net from 'node:net'
import { listen } from '../../support/real-server.js'

const HEADERS = { 'content-type': 'application/json', 'content-length': '32' }
export const FIRST_HALF = '{"truncated":"th'

/** Real servers on loopback that fail in each way. `origins` is by fault, for either protocol. */
export async function startRealFaults() {
  const [reset, cut, cutStream, closed] = await Promise.all(
    [
      net.createServer((socket) => socket.once('data', () => socket.resetAndDestroy())),
      http.createServer(({ socket }, response) => {
        response.writeHead(200, { ...HEADERS, 'access-control-allow-origin': '*' })
        response.write(FIRST_HALF, () => socket.end())
      }),
      http2.createServer().on('stream', (stream) => {
        stream.on('error', () => {}).respond(HEADERS)
        stream.write(FIRST_HALF, () => stream.destroy(new Error('cut')))
      }),
      net.createServer(),
    ].map((server) => listen(server)),
  )
  await closed.close()
  const origins = { refused: closed.origin, reset: reset.origin, truncated: cut.origin }
  return {
    origins,
    http2Origins: { ...origins, truncated: cutStream.origin },
    close: () => Promise.all([reset, cut, cutStream].map((server) => server.close())),
  }
}
