import type { Socket } from 'node:net'
import { createSocketPair, type MemorySocket } from '../memory-socket.ts'

/**
 * Cuts into a real, idle socket that undici already has, such as one opened before `listen()`.
 * What undici writes and reads from then on goes through `client`. The socket that is returned
 * speaks to the real server, on the same connection.
 */
export function adoptSocket(socket: Socket, client: MemorySocket): Socket {
  const realPush = socket.push.bind(socket)
  const realRead = socket._read.bind(socket)
  const realWrite = socket._write.bind(socket)

  socket._writev = undefined
  socket._write = (chunk, encoding, done) => void client.write(chunk, encoding, done)
  socket._read = () => void client.resume()
  client.on('data', (chunk) => realPush(chunk) || client.pause())
  client.on('end', () => realPush(null))
  client.on('error', (error) => socket.destroy(error))

  const { client: wire, server: tap } = createSocketPair()
  socket.push = (chunk) => {
    if (chunk !== null) return tap.write(chunk)
    tap.end()
    return false
  }
  tap.on('drain', () => realRead(0))
  tap.on('data', (chunk) => {
    tap.pause()
    realWrite(chunk, 'buffer' as BufferEncoding, () => tap.resume())
  })

  socket.once('close', () => {
    client.destroy()
    wire.destroy()
  })
  // Flowing, so that it notices when the server hangs up.
  return wire.resume()
}
