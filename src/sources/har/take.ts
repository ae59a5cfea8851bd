import type { ResponseTap, TappedHead } from '../../core/exchange/network.ts'
import { allowsBody } from '../../core/http/status-text.ts'
import { joinBytes } from './bytes.ts'
import { ChunkClock } from './chunks.ts'
import { decodeAtOnce, decodedChunks } from './decode-at-once.ts'
import { headerIn, type ResponseData } from './traffic.ts'
import { checkBodySize } from './unrecordable.ts'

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
  #clock: ChunkClock | undefined
  #size = 0
  #declaredSize = Infinity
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
    this.#clock = new ChunkClock()
    const hasBody = this.#method !== 'HEAD' && allowsBody(status)
    this.#declaredSize = hasBody ? Number(headerIn(headers, 'content-length') ?? Infinity) : 0
    if (this.#declaredSize === 0) return this.end()
    if (Number.isFinite(this.#declaredSize)) this.#attempt(() => checkBodySize(this.#declaredSize))
    // A test that wants only the status may be over before the body is, and must be replayed too.
    // A body that came with its head has ended by the time this runs, and is written only once.
    void Promise.resolve().then(() => this.#attempt(() => this.#keep(true)))
  }

  write(chunk: Uint8Array): void {
    this.#attempt(() => {
      checkBodySize((this.#size += chunk.length))
      this.#clock?.note(chunk)
      // A copy, because the client may change its own chunk.
      this.#chunks.push(new Uint8Array(chunk))
    })
    // A client that counts the bytes may be done before it is told of the end.
    if (this.#size === this.#declaredSize) this.end()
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

  #keep(isCutShort: boolean): void {
    const { headers } = this.#head!
    const raw = joinBytes(this.#chunks)
    const coding = headerIn(headers, 'content-encoding')
    const decoded = decodeAtOnce(raw, coding)
    const streaming = this.#clock?.read(headers)
    this.#listener.keep({
      ...this.#head!,
      headers: decoded ? headers.filter(([name]) => name !== 'content-encoding') : headers,
      body: decoded ?? raw,
      streaming: streaming && decoded && coding ? decodedChunks(streaming, raw, coding) : streaming,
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
