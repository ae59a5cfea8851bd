import type { Duplex } from 'node:stream'
import { pump, toWebStream } from '../node/streams.ts'
import { Inflow, Outflow, type FlowSignal } from './flow.ts'
import type { Messages, StreamName } from './protocol.ts'
import type { Wire } from './wire.ts'

type Header = { message: keyof Messages; value: unknown } | ({ stream: StreamName } & FlowSignal)

interface Mailbox {
  readonly value: Promise<unknown>
  fill(value: unknown): void
}

/** About what a socket buffers. */
const WINDOW_BYTES = 256 * 2 ** 10

/** Either end of one request's connection. */
export class Channel {
  /** Resolves to the connection's error, if it had one. */
  readonly closed: Promise<Error | undefined>
  readonly #wire: Wire
  readonly #lost: () => Error
  readonly #mailboxes = new Map<keyof Messages, Mailbox>()
  readonly #inflows = new Map<StreamName, Inflow>()
  readonly #outflows = new Map<StreamName, Outflow>()

  /** `lost` makes the error for the readers of a stream that the connection's end cuts short. */
  constructor(wire: Wire, lost: () => Error) {
    this.#wire = wire
    this.#lost = lost
    this.closed = wire.closed
    wire.listen<Header>((header, payload) => this.#receive(header, payload))
  }

  send<Name extends keyof Messages>(message: Name, value: Messages[Name]): void {
    this.#wire.send({ message, value })
  }

  /** Gives undefined if the connection ends without it. */
  next<Name extends keyof Messages>(message: Name): Promise<Messages[Name] | undefined> {
    const { value } = this.#mailbox(message)
    return Promise.race([value as Promise<Messages[Name]>, this.closed.then(() => undefined)])
  }

  outflow(stream: StreamName, source: ReadableStream<Uint8Array>, window = WINDOW_BYTES): Outflow {
    const outflow = new Outflow(source, window, (signal, payload) =>
      this.#wire.send({ stream, ...signal }, payload),
    )
    this.#outflows.set(stream, outflow)
    void this.closed.then(() => outflow.cancel())
    return outflow
  }

  inflow(stream: StreamName): Inflow {
    const known = this.#inflows.get(stream)
    if (known) return known
    const inflow = new Inflow((signal) => this.#wire.send({ stream, ...signal }))
    this.#inflows.set(stream, inflow)
    void this.closed.then(() => inflow.isOpen && inflow.end(this.#lost()))
    return inflow
  }

  /** Joins a socket to one at the other end. Resolves once the other end has no more for it. */
  async splice(socket: Duplex, out: StreamName, back: StreamName): Promise<void> {
    this.outflow(out, toWebStream(socket))
    await pump(this.inflow(back).stream, socket).catch(() => {})
    socket.end()
  }

  /** Lets the process exit, though something may still be on its way. */
  release(): void {
    this.#wire.release()
  }

  /** What was sent still arrives. */
  close(): void {
    this.#wire.close()
  }

  #mailbox(message: keyof Messages): Mailbox {
    if (!this.#mailboxes.has(message)) {
      let fill!: Mailbox['fill']
      this.#mailboxes.set(message, { value: new Promise((resolve) => (fill = resolve)), fill })
    }
    return this.#mailboxes.get(message)!
  }

  #receive(header: Header, payload: Uint8Array): void {
    if ('message' in header) return this.#mailbox(header.message).fill(header.value)
    switch (header.step) {
      case 'chunk':
        return this.inflow(header.stream).add(payload)
      case 'end':
        return this.inflow(header.stream).end()
      case 'error':
        return this.inflow(header.stream).end(new Error(header.reason))
      case 'read':
        return this.#outflows.get(header.stream)?.grant(header.cost)
      case 'cancel':
        return this.#outflows.get(header.stream)?.cancel()
    }
  }
}
