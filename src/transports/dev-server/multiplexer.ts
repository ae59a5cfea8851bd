// Many requests on one WebSocket. Over HTTP, six mocked streams or slow answers would take all
// the connections that a browser allows itself to the dev server.
import type { Wire } from '../bridge/wire.ts'

/** A frame with no `header` closes its wire. */
interface Envelope {
  readonly id: number
  readonly header?: object
}

interface End {
  onFrame?(header: never, payload: Uint8Array): void
  onClose(): void
}

const NO_BYTES = /* @__PURE__ */ new Uint8Array()

/** One end of the WebSocket. Only the page opens wires. */
export class Multiplexer {
  readonly #send: (message: Uint8Array<ArrayBuffer>) => void
  readonly #onWire: ((wire: Wire) => void) | undefined
  readonly #ends = new Map<number, End>()
  #lastId = 0

  constructor(send: (message: Uint8Array<ArrayBuffer>) => void, onWire?: (wire: Wire) => void) {
    this.#send = send
    this.#onWire = onWire
  }

  open(): Wire {
    return this.#add(++this.#lastId)
  }

  /** Throws if the message is not a frame. */
  receive(message: Uint8Array): void {
    const envelopeEnd = message.indexOf(0)
    const text = new TextDecoder().decode(message.subarray(0, envelopeEnd))
    const { id, header } = JSON.parse(text) as Envelope
    if (id > this.#lastId) this.#onWire?.(this.#add((this.#lastId = id)))
    const end = this.#ends.get(id)
    if (header) end?.onFrame?.(header as never, new Uint8Array(message.subarray(envelopeEnd + 1)))
    else end?.onClose()
  }

  /** Call it when the WebSocket has closed. */
  closeAll(): void {
    for (const end of this.#ends.values()) end.onClose()
  }

  #add(id: number): Wire {
    let markClosed!: (error: undefined) => void
    const end: End = {
      onClose: () => {
        this.#ends.delete(id)
        markClosed(undefined)
      },
    }
    this.#ends.set(id, end)
    const send = (header?: object, payload?: Uint8Array): void => {
      if (this.#ends.has(id)) this.#send(encode({ id, header }, payload))
    }
    return {
      closed: new Promise((resolve) => (markClosed = resolve)),
      send,
      listen: (onFrame) => void (end.onFrame = onFrame),
      release: () => {},
      close: () => (send(), end.onClose()),
    }
  }
}

/** The envelope in JSON, a zero byte, which JSON cannot hold, and the payload. */
function encode(envelope: Envelope, payload: Uint8Array = NO_BYTES): Uint8Array<ArrayBuffer> {
  const json = new TextEncoder().encode(JSON.stringify(envelope))
  const message = new Uint8Array(json.length + 1 + payload.length)
  message.set(json)
  message.set(payload, json.length + 1)
  return message
}
