import type { Duplex } from 'node:stream'
import { builtin } from '../builtins.ts'
import type { MemorySocket } from '../memory-socket.ts'

/**
 * The server's end of a session in memory, which hands the client one frame per turn of the loop.
 *
 * On a system socket Node runs pending callbacks between frames. On any other it does not, and
 * frames that arrive together make a stream emit its data, or close, before its `response`.
 */
export function pacedServerEnd(client: MemorySocket): Duplex {
  const { scheduler } = builtin('timers/promises')
  const socket = client.peer
  let queue: Promise<unknown> = Promise.resolve()
  const inTurn = (step: () => void): void => {
    queue = queue.then(async () => {
      // A session stops reading while it writes, and what piles up meanwhile would arrive together.
      do await scheduler.yield()
      while (client.readableLength > 0 && !client.destroyed)
      if (socket.writable) step()
    })
  }

  const end = new (builtin('stream').Duplex)({
    read(): void {},
    // Done at once: flow control bounds the queue, and two sessions that wait on each other would hang.
    write(frame: Uint8Array, _, done): void {
      const copy = new Uint8Array(frame)
      inTurn(() => socket.write(copy))
      done()
    },
    final(done): void {
      inTurn(() => socket.end())
      done()
    },
    destroy(_, done): void {
      inTurn(() => socket.end())
      done(null)
    },
  })
  socket.on('data', (bytes) => end.push(bytes))
  socket.on('end', () => end.push(null))
  socket.on('close', () => end.destroy())
  return end
}
