import type { ResponseTap, TappedHead } from '../../core/network.ts'
import { allowsBody } from '../../core/responses/status-text.ts'
import { joinBytes } from './bytes.ts'
import { decodeAtOnce } from './decode-at-once.ts'
import { contentTypeOf, headerIn, isStreamType, type ResponseData } from './traffic.ts'
import { checkBodySize } from './unrecordable.ts'

/** A client takes in this much of a body without being asked to read it. */
const BUFFERED_BYTES = 16_384

export interface TakeListener {
  /** Puts the response in the file, in place of what it was given before. It may throw. */
  keep(response: ResponseData): void
  /** Takes out of the file what was kept, and says why. */
  giveUp(reason: unknown): void
  hasClientLeft(): boolean
}

/** The recording of one response, made from its bytes as they pass to the client. */
export class Take implements ResponseTap {
  readonly #method: string
  readonly #listener: TakeListener
  readonly #chunks: Uint8Array[] = []
  #head: Omit<ResponseData, 'body'> | undefined
  #size = 0
  #declaredSize = Infinity
  #isStartKept = false
  #isOver = false

  constructor(method: string, listener: TakeListener) {
    this.#method = method
    this.#listener = listener
  }

  head({ status, statusText = '', lines }: TappedHead): void {
    const headers = lines
      .filter(([name]) => !name.startsWith(':'))
      .map(([name, value]) => [name.toLowerCase(), value] as const)
    this.#head = { status, statusText, headers }
    const hasBody = this.#method !== 'HEAD' && allowsBody(status)
    this.#declaredSize = hasBody ? Number(headerIn(headers, 'content-length') ?? Infinity) : 0
    if (this.#declaredSize === 0) return this.end()
    const length = Number.isFinite(this.#declaredSize) ? this.#declaredSize : 0
    this.#attempt(() => checkBodySize(length))
    if (length > BUFFERED_BYTES || isStreamType(contentTypeOf(this.#head))) this.#keepStart()
  }

  write(chunk: Uint8Array): void {
    this.#attempt(() => {
      checkBodySize((this.#size += chunk.length))
      // A copy, because the client may change its own chunk.
      this.#chunks.push(new Uint8Array(chunk))
    })
    // A client that counts the bytes may be done before it is told of the end.
    if (this.#size === this.#declaredSize) this.end()
    else if (this.#size >= BUFFERED_BYTES) this.#keepStart()
  }

  end(): void {
    this.#attempt(() => this.#keep(false))
    this.#close()
  }

  fail(): void {
    this.#attempt(() => {
      // The client has had this much, so a replay is to give it too.
      if (this.#head) this.#keep(true)
      else if (!this.#listener.hasClientLeft()) throw new Error('no response came')
    })
    this.#close()
  }

  /** A client that wants only the status never lets a long body end, and must be replayed too. */
  #keepStart(): void {
    if (!this.#isStartKept) this.#attempt(() => this.#keep(true))
    this.#isStartKept = true
  }

  #keep(isCutShort: boolean): void {
    const { headers } = this.#head!
    const raw = joinBytes(this.#chunks)
    const decoded = decodeAtOnce(raw, headerIn(headers, 'content-encoding'))
    this.#listener.keep({
      ...this.#head!,
      headers: decoded ? headers.filter(([name]) => name !== 'content-encoding') : headers,
      body: decoded ?? raw,
      isCutShort,
    })
  }

  /** Whatever goes wrong with the recording, the client must not notice. */
  #attempt(step: () => void): void {
    if (this.#isOver) return
    try {
      step()
    } catch (reason) {
      this.#close()
      this.#listener.giveUp(reason)
    }
  }

  #close(): void {
    this.#isOver = true
    this.#chunks.length = 0
  }
}
