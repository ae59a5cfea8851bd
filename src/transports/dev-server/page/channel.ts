import type { Wire } from '../../bridge/wire.ts'
import { Multiplexer } from '../multiplexer.ts'
import { PATHS, type Notice } from '../paths.ts'

/** The page's WebSocket to its dev server. It connects again when it is next needed. */
export class PageChannel {
  readonly #Socket = WebSocket
  readonly #page: string
  readonly #onNotice: (notice: Notice) => void
  #wires: Multiplexer | undefined

  constructor(page: string, onNotice: (notice: Notice) => void) {
    this.#page = page
    this.#onNotice = onNotice
  }

  openWire(): Wire {
    return this.connect().open()
  }

  connect(): Multiplexer {
    if (this.#wires) return this.#wires
    const socket = new this.#Socket(ownSocketUrl(PATHS.channel, { page: this.#page }))
    const unsent: Array<Uint8Array<ArrayBuffer>> = []
    const wires = new Multiplexer((message) => {
      if (socket.readyState === socket.CONNECTING) unsent.push(message)
      else socket.send(message)
    })
    socket.binaryType = 'arraybuffer'
    socket.onopen = () => unsent.splice(0).forEach((message) => socket.send(message))
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) =>
      typeof data === 'string'
        ? this.#onNotice(JSON.parse(data))
        : wires.receive(new Uint8Array(data))
    socket.onclose = () => {
      this.#wires = undefined
      wires.closeAll()
    }
    return (this.#wires = wires)
  }
}

export function ownSocketUrl(path: string, query: Record<string, string>): string {
  return `${location.origin.replace(/^http/, 'ws')}${path}?${new URLSearchParams(query)}`
}
