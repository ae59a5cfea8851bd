import type { Socket } from 'node:net'
import { messageOf } from '../../../core/base/errors.ts'
import type { WebSocketData } from '../../../core/exchange/connection-handles.ts'
import { copyBytes, isBlob, readBlob } from '../../../protocols/websocket/data.ts'
import {
  ABNORMAL_CLOSURE,
  closure,
  NO_STATUS,
  type Closure,
  type Peer,
  type PeerListener,
} from '../../../protocols/websocket/peer.ts'
import { builtin } from '../builtins.ts'
import { BINARY, CLOSE, encodeFrame, FrameReader, PING, PONG, TEXT, type Frame } from './frames.ts'

const PROTOCOL_ERROR = 1002
const MAX_REASON_BYTES = 123

type Listener = Pick<PeerListener, 'onMessage' | 'onClose'>

/** Speaks WebSocket on a socket whose handshake is done, as either its client or its server. */
export class FramedSocket implements Peer {
  readonly #socket: Socket
  readonly #isClient: boolean
  readonly #listener: Listener
  readonly #reader = new FrameReader()
  /** A Blob takes time to read, and what is sent after it must wait. */
  #writes: Promise<void> = Promise.resolve()
  #sentClosure: Closure | undefined
  #isClosed = false

  constructor(socket: Socket, role: 'client' | 'server', listener: Listener) {
    this.#socket = socket
    this.#isClient = role === 'client'
    this.#listener = listener
    const lost = (): void => this.#finish(this.#sentClosure ?? closure(ABNORMAL_CLOSURE))
    socket.on('end', lost).on('close', lost).on('error', lost)
    socket.on('data', (chunk: Buffer) => this.#read(chunk)).resume()
    if (socket.destroyed) void Promise.resolve().then(lost)
  }

  send(data: WebSocketData): void {
    if (this.#sentClosure) return
    if (typeof data === 'string') this.#write(TEXT, () => builtin('buffer').Buffer.from(data))
    else this.#write(BINARY, () => (isBlob(data) ? readBlob(data) : copyBytes(data)))
  }

  close(how: Closure): void {
    if (this.#sentClosure) return
    this.#sentClosure = how
    if (how.code === ABNORMAL_CLOSURE) this.#finish(how)
    else this.#write(CLOSE, () => encodeClosure(how))
  }

  #read(chunk: Buffer): void {
    const frames: Frame[] = []
    let violation: Closure | undefined
    try {
      for (const frame of this.#reader.read(chunk)) frames.push(frame)
    } catch (error) {
      violation = { code: PROTOCOL_ERROR, reason: messageOf(error), wasClean: false }
    }
    // Outside the `try`, so that what a listener throws is not taken for the peer's fault.
    for (const frame of frames) if (!this.#isClosed) this.#receive(frame)
    if (violation) this.#closeAndFinish(violation)
  }

  #receive({ opcode, payload }: Frame): void {
    if (opcode === CLOSE) this.#closeAndFinish(decodeClosure(payload))
    else if (opcode === PING && !this.#sentClosure) this.#write(PONG, () => payload)
    else if (opcode === TEXT) this.#listener.onMessage(payload.toString())
    else if (opcode === BINARY) this.#listener.onMessage(payload)
  }

  #closeAndFinish(how: Closure): void {
    this.close(how)
    this.#finish(this.#sentClosure!)
  }

  #finish(how: Closure): void {
    if (this.#isClosed) return
    this.#isClosed = true
    this.#sentClosure ??= how
    void this.#writes.then(() => this.#socket.end())
    this.#listener.onClose(how)
  }

  #write(opcode: number, getPayload: () => Uint8Array | Promise<Uint8Array>): void {
    this.#writes = this.#writes
      .then(getPayload)
      .then((payload) => {
        if (this.#socket.writable) this.#socket.write(encodeFrame(opcode, payload, this.#isClient))
      })
      .catch((error: Error) => void this.#socket.destroy(error))
  }
}

function encodeClosure({ code, reason }: Closure): Uint8Array {
  const { Buffer } = builtin('buffer')
  if (code === NO_STATUS) return Buffer.alloc(0)
  const payload = Buffer.alloc(2 + MAX_REASON_BYTES)
  payload.writeUInt16BE(code)
  // `write` cuts a long reason between two characters.
  return payload.subarray(0, 2 + payload.write(reason, 2))
}

function decodeClosure(payload: Buffer): Closure {
  if (payload.length < 2) return closure(NO_STATUS)
  return closure(payload.readUInt16BE(0), payload.toString('utf8', 2))
}
