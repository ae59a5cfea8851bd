import type { ClientRequest } from 'node:http'
import { builtin } from '../builtins.ts'
import type { BodyCopier } from '../observed-response.ts'
import { wrapMethod } from '../wrap-method.ts'

/** Node's typings leave these members out. */
interface RawRequest extends ClientRequest {
  _header: string | null
  _headerSent: boolean
}

type Listener = Pick<BodyCopier, 'write' | 'end'> & { head(text: string): void }

/** What a client has written to its request, read without a socket and without changing it. */
export class RequestOutput {
  /** Called when the client has ended the request. */
  onEnd: (() => void) | undefined
  readonly #request: RawRequest
  /** Undefined once nobody needs them. */
  #chunks: Uint8Array[] | undefined = []
  #listener: Listener | undefined
  #toldOfHead = false

  constructor(request: ClientRequest) {
    this.#request = request as RawRequest
    const note = (original: (...args: unknown[]) => unknown, ...args: unknown[]): unknown => {
      const wasOpen = !request.writableEnded && !request.destroyed
      const result = original(...args)
      if (wasOpen) this.#note(args[0], args[1])
      return result
    }
    for (const method of ['write', 'end', 'flushHeaders']) wrapMethod(request, method, note)
  }

  /** The request line and the header lines, once the client can no longer change them. */
  get head(): string | undefined {
    return (this.#request._headerSent && this.#request._header) || undefined
  }

  /** The body, if the client has ended it. */
  wholeBody(): Uint8Array | undefined {
    const isWhole = this.#request.writableEnded && this.#chunks
    return isWhole ? builtin('buffer').Buffer.concat(this.#chunks!) : undefined
  }

  /** Tells `listener` what has been written so far, and then the rest as it comes. */
  follow(listener: Listener): void {
    this.#listener = listener
    const written = this.#chunks ?? []
    this.forget()
    this.#tell(written)
  }

  forget(): void {
    this.#chunks = this.onEnd = undefined
  }

  #note(chunk: unknown, encoding: unknown): void {
    if (!this.#chunks && !this.#listener) return
    const textEncoding = typeof encoding === 'string' ? (encoding as BufferEncoding) : undefined
    const bytes =
      typeof chunk === 'string' ? builtin('buffer').Buffer.from(chunk, textEncoding) : chunk
    const written = ArrayBuffer.isView(bytes) ? [bytes as Uint8Array] : []
    this.#chunks?.push(...written)
    this.#tell(written)
    if (this.#request.writableEnded) this.onEnd?.()
  }

  #tell(chunks: readonly Uint8Array[]): void {
    const { head } = this
    const listener = this.#listener
    if (!listener || !head) return
    if (!this.#toldOfHead) listener.head(head)
    this.#toldOfHead = true
    for (const chunk of chunks) listener.write(chunk)
    if (this.#request.writableEnded) listener.end()
  }
}
