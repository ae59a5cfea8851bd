import type { Socket } from 'node:net'
import { builtin } from './builtins.ts'
import { wrapMethod } from './wrap-method.ts'

type WriteCallback = (error?: Error | null) => void

interface Write {
  chunk: Uint8Array | string
  encoding: BufferEncoding
}

/** One end of a connection that exists only in memory. */
export interface MemorySocket extends Socket {
  peer: MemorySocket
  /** While this is set, the bytes that arrive are dropped. */
  isDeaf: boolean
  onFirstBytes: (() => void) | undefined
}

/** Room for a whole request body, so that it is there to read even after an early response. */
const SERVER_BUFFER_BYTES = 4 * 2 ** 20
/**
 * Deliveries are microtasks. Without a pause now and then, a long stream would starve timers,
 * and the garbage collector's tasks too.
 */
const BYTES_PER_TURN = 2 ** 18
const BYTES_COUNTED_PER_WRITE = 2 ** 11
/** Smaller writes are joined, to be parsed in one go. Larger ones are not worth the copy. */
const JOINED_BYTES = 2 ** 14

let socketClass: ReturnType<typeof defineSocketClass> | undefined

/** Destroying `client` destroys `server`; destroying `server` only ends what `client` reads. */
export function createSocketPair(): { client: MemorySocket; server: MemorySocket } {
  socketClass ??= defineSocketClass()
  const client = new socketClass({})
  const server = new socketClass({
    readableHighWaterMark: SERVER_BUFFER_BYTES,
    allowHalfOpen: true,
  })
  client.peer = server
  server.peer = client
  client.once('close', () => server.destroy())
  server.on('error', () => {})
  return { client, server }
}

export function isInMemory(socket: Socket): boolean {
  return 'isDeaf' in socket
}

// Defined on first use, so that importing the package loads no Node module.
function defineSocketClass(): new (options: object) => MemorySocket {
  const { Buffer } = builtin('buffer')
  const { scheduler } = builtin('timers/promises')
  const toBytes = ({ chunk, encoding }: Write): Uint8Array =>
    typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk

  return class InMemorySocket extends builtin('net').Socket {
    declare peer: InMemorySocket
    /** Restarts the idle timer of `setTimeout`. Node's own sockets call it on every read and write. */
    declare _unrefTimer: () => void
    declare parser: unknown
    isDeaf = false
    onFirstBytes: MemorySocket['onFirstBytes']
    #bytesSent = 0
    #bytesReceived = 0
    #bytesThisTurn = 0
    #inFlight: Promise<void> | undefined
    #hasEnded = false
    /** The peer's write that waits for this end's reader to catch up. */
    #blockedWrite: WriteCallback | undefined

    // @ts-expect-error Node's typings call it a property, but it is a getter there too.
    override get bytesRead(): number {
      return #bytesReceived in this ? this.#bytesReceived : 0
    }

    /** What Node adds the queued bytes to, to give `bytesWritten`. */
    get _bytesDispatched(): number {
      return #bytesSent in this ? this.#bytesSent : 0
    }

    override _read(): void {
      const resume = this.#blockedWrite
      this.#blockedWrite = undefined
      resume?.()
    }

    override _write(
      chunk: Uint8Array | string,
      encoding: BufferEncoding,
      done: WriteCallback,
    ): void {
      this.#send([toBytes({ chunk, encoding })], done)
    }

    override _writev(writes: Write[], done: WriteCallback): void {
      const pieces = writes.map(toBytes)
      const isSmall = pieces.every(({ length }) => length < JOINED_BYTES)
      this.#send(isSmall ? [Buffer.concat(pieces)] : pieces, done)
    }

    override _final(done: WriteCallback): void {
      // The end of a real connection comes a turn after its last bytes, and undici counts on that.
      void scheduler.yield().then(() => this.peer.#end())
      done()
    }

    override _destroy(error: Error | null, done: WriteCallback): void {
      void Promise.resolve(this.#inFlight).then(() => this.peer.#end())
      this._read()
      // Without a system handle, Node leaves out the argument that says whether there was an error.
      wrapMethod(this, 'emit', (emit, name: string, ...args: unknown[]) =>
        name === 'close' ? emit(name, Boolean(error)) : emit(name, ...args),
      )
      super._destroy(error, done)
    }

    // The inherited ones would wait for a system handle that never comes.
    override ref(): this {
      return this
    }

    override unref(): this {
      return this
    }

    #send(pieces: Uint8Array[], done: WriteCallback): void {
      if (this.connecting) return void this.once('connect', () => this.#send(pieces, done))
      this._unrefTimer()
      // Never at once: the reader's parser may be what is writing. Promises cannot be faked.
      for (const { length } of pieces) {
        this.#bytesSent += length
        this.#bytesThisTurn += length + BYTES_COUNTED_PER_WRITE
      }
      const mustPause = this.#bytesThisTurn > BYTES_PER_TURN
      if (mustPause) this.#bytesThisTurn = 0
      const turn = mustPause ? scheduler.yield() : Promise.resolve()
      this.#inFlight = turn.then(() => this.peer.#receive(pieces, done))
    }

    #receive(pieces: Uint8Array[], done: WriteCallback): void {
      if (this.destroyed || this.#hasEnded) return done()
      this._unrefTimer()
      for (const { length } of pieces) this.#bytesReceived += length
      this.onFirstBytes?.()
      this.onFirstBytes = undefined
      if (this.isDeaf) return done()
      try {
        let hasRoom = true
        for (const bytes of pieces) {
          // The writer may reuse its buffer. Only Node's HTTP parser is known to be done with it at once.
          const isParsedAtOnce = this.parser && this.readableFlowing && this.readableLength === 0
          if (bytes.length > 0) hasRoom = this.push(isParsedAtOnce ? bytes : Buffer.from(bytes))
        }
        if (hasRoom || this.destroyed) done()
        else this.#blockedWrite = done
      } catch (error) {
        // A client's own listener threw. On a real socket that is an uncaught exception.
        process.nextTick(() => {
          throw error
        })
        done()
      }
    }

    #end(): void {
      if (this.#hasEnded || this.destroyed) return
      this.#hasEnded = true
      this.push(null)
      this.read(0)
    }
  }
}
