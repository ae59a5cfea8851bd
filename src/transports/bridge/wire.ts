import type { Socket } from 'node:net'
import { builtin } from '../node/builtins.ts'

/** What carries the frames of one request, in both directions. */
export interface Wire {
  /** Resolves to the connection's error, if it had one. */
  readonly closed: Promise<Error | undefined>
  send(header: object, payload?: Uint8Array): void
  /** A frame that `onFrame` throws for ends the connection. */
  listen<Header>(onFrame: (header: Header, payload: Uint8Array) => void): void
  /** Lets the process exit, though something may still be on its way. */
  release(): void
  /** What was sent still arrives. */
  close(): void
}

/** A frame is two 32-bit lengths, a header in JSON, and a payload of bytes. */
const PREFIX_BYTES = 8

/** So that a stranger on the port cannot make a process hold much. */
const MAX_FRAME_BYTES = 4 * 2 ** 20

const NO_BYTES = /* @__PURE__ */ new Uint8Array()

export function socketWire(socket: Socket): Wire {
  socket.setNoDelay()
  return {
    closed: new Promise((resolve) => {
      let failure: Error | undefined
      socket.on('error', (error) => (failure = error)).on('close', () => resolve(failure))
    }),
    send: (header, payload) => writeFrame(socket, header, payload),
    listen: (onFrame) => readFrames(socket, onFrame),
    release: () => void socket.unref(),
    close: () => void socket.end(),
  }
}

function writeFrame(socket: Socket, header: object, payload: Uint8Array = NO_BYTES): void {
  if (!socket.writable) return
  const { Buffer } = builtin('buffer')
  const json = Buffer.from(JSON.stringify(header))
  const prefix = Buffer.alloc(PREFIX_BYTES)
  prefix.writeUInt32BE(json.length)
  prefix.writeUInt32BE(payload.length, 4)
  socket.write(Buffer.concat([prefix, json, payload]))
}

/** Anything that is no frame, or that `onFrame` throws for, destroys the socket. */
function readFrames<Header>(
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
