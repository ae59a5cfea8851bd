import type { Socket } from 'node:net'
import { builtin } from '../builtins.ts'

let known: ReadonlySet<string> | undefined

/**
 * Clients may send any method, but Node's parser reads only those on its list.
 * For any other, the next request line that `socket` receives says POST.
 */
export function maskUnknownMethod(socket: Socket, method: string): void {
  if ((known ??= new Set(builtin('http').METHODS)).has(method)) return
  const { Buffer } = builtin('buffer')
  const { push } = socket
  socket.push = (chunk: Buffer | null) => {
    if (chunk?.toString('latin1', 0, method.length + 1) !== `${method} `) {
      return push.call(socket, chunk)
    }
    socket.push = push
    return socket.push(Buffer.concat([Buffer.from('POST'), chunk.subarray(method.length)]))
  }
}
