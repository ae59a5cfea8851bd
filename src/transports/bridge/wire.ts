import type { Socket } from 'node:net'
import { builtin } from '../node/builtins.ts'

/** A frame is two 32-bit lengths, a header in JSON, and a payload of bytes. */
const PREFIX_BYTES = 8

/** So that a stranger on the port cannot make a process hold much. */
const MAX_FRAME_BYTES = 4 * 2 ** 20

const NO_BYTES = /* @__PURE__ */ new Uint8Array()

export function writeFrame(socket: Socket, header: object, payload: Uint8Array = NO_BYTES): void {
  if (!socket.writable) return
  const { Buffer } = builtin('buffer')
  const json = Buffer.from(JSON.stringify(header))
  const prefix = Buffer.alloc(PREFIX_BYTES)
  prefix.writeUInt32BE(json.length)
  prefix.writeUInt32BE(payload.length, 4)
  socket.write(Buffer.concat([prefix, json, payload]))
}

/** Anything that is no frame, or that `onFrame` throws for, destroys the socket. */
export function readFrames<Header>(
  socket: Socket,
  onFrame: (header: Header, payload: Uint8Array) => void,
): void {
  const { Buffer } = builtin('buffer')
  let unread: Buffer = Buffer.alloc(0)

  function takeFrames(): void {
    while (unread.length >= PREFIX_BYTES && !socket.destroyed) {
      const headerEnd = PREFIX_BYTES + unread.readUInt32BE(0)
      const end = headerEnd + unread.readUInt32BE(4)
      if (end > MAX_FRAME_BYTES) throw new RangeError('The other end does not speak the protocol.')
      if (unread.length < end) return
      const header = JSON.parse(unread.toString('utf8', PREFIX_BYTES, headerEnd)) as Header
      const payload = new Uint8Array(unread.subarray(headerEnd, end))
      unread = unread.subarray(end)
      onFrame(header, payload)
    }
  }

  socket.on('data', (chunk: Buffer) => {
    unread = unread.length > 0 ? Buffer.concat([unread, chunk]) : chunk
    try {
      takeFrames()
    } catch (error) {
      socket.destroy(error as Error)
    }
  })
}
