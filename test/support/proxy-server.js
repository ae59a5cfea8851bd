import http from 'node:http'
import net from 'node:net'
import { listen } from './real-server.js'

/** A forward proxy for loopback targets. It uses raw sockets, so mocks never see its traffic. */
export async function startProxy() {
  const requests = []
  const connectTo = (target, client) => {
    const { hostname, port } = new URL(target)
    if (hostname !== '127.0.0.1') return void client.end('HTTP/1.1 502 Bad Gateway\r\n\r\n')
    const upstream = net.connect(port, hostname).on('error', () => client.destroy())
    client.on('error', () => {}).on('close', () => upstream.destroy())
    upstream.pipe(client)
    return upstream
  }
  const server = http.createServer(({ method, url, socket }) => {
    requests.push(`${method} ${url}`)
    const { host, pathname } = new URL(url)
    connectTo(url, socket)?.write(
      `${method} ${pathname} HTTP/1.1\r\nHost: ${host}\r\nConnection: close\r\n\r\n`,
    )
  })
  server.on('connect', ({ url }, socket) => {
    requests.push(`CONNECT ${url}`)
    const upstream = connectTo(`http://${url}`, socket)
    if (!upstream) return
    socket.write('HTTP/1.1 200 Connection Established\r\n\r\n')
    socket.pipe(upstream)
  })
  return { ...(await listen(server)), requests }
}
