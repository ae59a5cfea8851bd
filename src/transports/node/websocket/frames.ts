import { builtin } from '../builtins.ts'

// The framing of RFC 6455, section 5. No extension is ever agreed, so nothing is compressed.

const CONTINUATION = 0x0
export const TEXT = 0x1
export const BINARY = 0x2
export const CLOSE = 0x8
export const PING = 0x9
export const PONG = 0xa

const FINAL_BIT = 0x80
const RESERVED_BITS = 0x70
const MASK_BIT = 0x80
const MAX_SHORT_LENGTH = 125
const LENGTH_IN_2_BYTES = 126
const LENGTH_IN_8_BYTES = 127
const MASK_BYTES = 4
const MAX_HEAD_BYTES = 14

/** A whole message, or a control frame. */
export interface Frame {
  readonly opcode: number
  readonly payload: Buffer
}

/** A client masks what it sends, and a server does not. */
export function encodeFrame(opcode: number, payload: Uint8Array, isMasked: boolean): Buffer {
  const { length } = payload
  const lengthBytes = length <= MAX_SHORT_LENGTH ? 0 : length <= 0xffff ? 2 : 8
  const start = 2 + lengthBytes + (isMasked ? MASK_BYTES : 0)
  const frame = builtin('buffer').Buffer.alloc(start + length)
  const lengthField = { 0: length, 2: LENGTH_IN_2_BYTES, 8: LENGTH_IN_8_BYTES }[lengthBytes]
  frame[0] = FINAL_BIT | opcode
  frame[1] = (isMasked ? MASK_BIT : 0) | lengthField
  if (lengthBytes === 2) frame.writeUInt16BE(length, 2)
  if (lengthBytes === 8) frame.writeBigUInt64BE(BigInt(length), 2)
  frame.set(payload, start)
  if (isMasked) {
    const mask = builtin('crypto').randomFillSync(frame.subarray(start - MASK_BYTES, start))
    toggleMask(frame.subarray(start), mask)
  }
  return frame
}

/** Turns a stream of bytes into frames, and joins the fragments of a message. */
export class FrameReader {
  #chunks: Buffer[] = []
  #buffered = 0
  /** Chunks are joined only once there are this many bytes, so a long frame is copied once. */
  #needed = 2
  #fragments: Frame[] = [];

  /** Throws if the bytes break the protocol. */
  *read(chunk: Buffer): Generator<Frame> {
    this.#chunks.push(chunk)
    this.#buffered += chunk.length
    while (this.#buffered >= this.#needed) {
      const frame = this.#next()
      if (frame) yield frame
    }
  }

  #next(): Frame | undefined {
    const { Buffer } = builtin('buffer')
    const bytes = this.#chunks.length === 1 ? this.#chunks[0]! : Buffer.concat(this.#chunks)
    this.#chunks = [bytes]
    const { start, length, isMasked } = measure(bytes)
    this.#needed = bytes.length < start ? start : start + length
    if (bytes.length < this.#needed) return undefined

    const payload = Buffer.alloc(length)
    bytes.copy(payload, 0, start)
    if (isMasked) toggleMask(payload, bytes.subarray(start - MASK_BYTES, start))
    this.#chunks = [bytes.subarray(start + length)]
    this.#buffered -= start + length
    this.#needed = 2
    return this.#assemble(bytes[0]!, payload)
  }

  #assemble(flags: number, payload: Buffer): Frame | undefined {
    const opcode = flags & 0x0f
    const isFinal = (flags & FINAL_BIT) !== 0
    if (flags & RESERVED_BITS) throw new Error('A frame uses an extension that was not agreed.')
    if (opcode === CLOSE || opcode === PING || opcode === PONG) {
      if (isFinal && payload.length <= MAX_SHORT_LENGTH) return { opcode, payload }
      throw new Error('A control frame is too long or in fragments.')
    }
    const expected = this.#fragments.length > 0 ? [CONTINUATION] : [TEXT, BINARY]
    if (!expected.includes(opcode)) throw new Error(`A frame has the wrong opcode, ${opcode}.`)
    this.#fragments.push({ opcode, payload })
    if (!isFinal) return undefined

    const fragments = this.#fragments.splice(0)
    if (fragments.length === 1) return fragments[0]
    const whole = builtin('buffer').Buffer.concat(fragments.map((each) => each.payload))
    return { opcode: fragments[0]!.opcode, payload: whole }
  }
}

/** Where the payload starts. Its length is right only if `bytes` reaches that far. */
function measure(bytes: Buffer): { start: number; length: number; isMasked: boolean } {
  const head = builtin('buffer').Buffer.concat([bytes], MAX_HEAD_BYTES)
  const isMasked = (head[1]! & MASK_BIT) !== 0
  const start = 2 + (isMasked ? MASK_BYTES : 0)
  const length = head[1]! & ~MASK_BIT
  if (length <= MAX_SHORT_LENGTH) return { start, length, isMasked }
  return length === LENGTH_IN_2_BYTES
    ? { start: start + 2, length: head.readUInt16BE(2), isMasked }
    : { start: start + 8, length: Number(head.readBigUInt64BE(2)), isMasked }
}

function toggleMask(payload: Uint8Array, mask: Uint8Array): void {
  for (let at = 0; at < payload.length; at++) payload[at]! ^= mask[at % MASK_BYTES]!
}
