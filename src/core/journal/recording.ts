import { afterRealTime } from '../base/real-timers.ts'
import type { MaybePromise } from '../base/types.ts'
import type { WebSocketData } from '../exchange/connection-handles.ts'
import type { Exchange } from '../exchange/exchange.ts'
import { copyOfRequest, type IncomingRequest } from '../exchange/incoming-request.ts'
import type { Pass, Verdict } from '../exchange/network.ts'
import type { AnyHandler } from '../handlers/any-handler.ts'
import { ReplayableStream, RETAINED_BYTES } from '../http/replayable-stream.ts'
import { discardBody, withBody } from '../http/response-copy.ts'
import { setResponseFields } from '../http/response-fields.ts'
import { sourceOf } from '../http/response-source.ts'
import type { UrlParts } from '../http/url.ts'
import { visitOf, type Decoded, type Visit } from '../scope/visit.ts'
import { DecodedSize } from './decoded-size.ts'
import type { JournalFrame, Outcome } from './journal-entry.ts'
import { KeptBody } from './kept-body.ts'

/** A journal, which must be told when a recording grows or is complete. */
export interface RecordingKeeper {
  onChange(recording: Recording, grownBy: number): void
  forget(recording: Recording): void
}

interface ResponseHead {
  readonly status: number
  readonly statusText: string
  readonly headers: Headers
}

/** How long a response waits for the copy of its request's body, which may be an endless stream. */
const COPY_PATIENCE_MS = 10

const NO_BODY: KeptBody = /* @__PURE__ */ new KeptBody(null)

/** What is known of one request. Once complete it holds plain data only, which is cheap to keep. */
export class Recording {
  readonly id: string
  readonly method: string
  readonly url: UrlParts
  readonly isFromPage: boolean
  readonly startedAt: number = Date.now()
  readonly #began: number = performance.now()
  duration: number | undefined
  outcome: Outcome = 'pending'
  error: unknown
  diagnosis: string | undefined
  /** Every handler that matched, in order. */
  readonly handlers: AnyHandler[]
  readonly visit: Readonly<Pick<Visit, 'decoded' | 'decodedRevision'>>
  parsedResult: unknown
  requestHeaders: HeadersInit = []
  /** The `Cookie` header as handlers saw it, with the jar's cookies. */
  cookieHeader = ''
  requestBody: KeptBody = NO_BODY
  responseHead: ResponseHead | undefined
  responseBody: KeptBody = NO_BODY
  frames: JournalFrame[] | undefined
  /** The size of both bodies, what was decoded from them and all frames, in bytes. */
  size = 0
  #frameBytes = 0
  #decodedBytes = 0
  #decodedSizes: Record<keyof Decoded, DecodedSize> | undefined
  readonly #keepers: RecordingKeeper[] = []
  #isKept = false
  /** The exchange is dropped once there is nothing left to abort, so that it can be collected. */
  #exchange: Exchange | undefined

  constructor(exchange: Exchange) {
    this.id = exchange.id
    this.method = exchange.method
    this.url = exchange.url
    this.isFromPage = exchange.incoming.isFromPage ?? false
    this.handlers = visitOf(exchange).matched
    this.visit = visitOf(exchange)
    this.#exchange = exchange
  }

  /** Whether the request has been answered, and its body has all arrived or never will. */
  get isComplete(): boolean {
    return this.duration !== undefined && (!this.requestBody.arriving || this.outcome === 'aborted')
  }

  joinKeeper(keeper: RecordingKeeper, keepsBodies: boolean): void {
    this.#keepers.push(keeper)
    if (!keepsBodies || this.#isKept) return
    this.#isKept = true
    visitOf(this.#exchange!).keeper = this
    const { incoming } = this.#exchange!
    const { headers, body } = incoming.copy?.() ?? copyOfRequest(incoming.createRequest())
    this.requestHeaders = headers
    if (body !== null) this.requestBody = KeptBody.read(body, headers, () => this.#changed())
  }

  /** Notes the verdict, and gives the one that the transport is to carry out. */
  conclude(verdict: Verdict): MaybePromise<Verdict> {
    const exchange = this.#exchange
    if (!exchange || this.duration !== undefined || this.#keepers.length === 0) return verdict
    this.cookieHeader = exchange.cookieHeader
    this.#exchange = undefined
    if (exchange.incoming.signal?.aborted && this.outcome === 'mocked') {
      this.#giveUp()
      return verdict
    }
    if (verdict.type === 'pass') return this.#watchPass(verdict, exchange)

    if (verdict.type === 'fail') this.error ??= verdict.error
    else if (this.#isKept)
      verdict = { ...verdict, response: this.#keep(verdict.response, exchange) }
    this.#finish()
    const { arriving } = this.requestBody
    if (!arriving) return verdict
    // The response waits briefly for the copy of the request's body, so that a test can ask about
    // that body at once.
    return new Promise((resolve) => {
      const cancel = afterRealTime(COPY_PATIENCE_MS, () => resolve(verdict))
      void arriving.then(() => (cancel(), resolve(verdict)))
    })
  }

  addFrame(from: JournalFrame['from'], data: WebSocketData): void {
    if (!this.#isKept) return
    this.frames?.push({ from, data, at: Date.now() })
    const sized = data as { length?: number; byteLength?: number; size?: number }
    // Each frame counts for something, so that endless empty ones reach the limit too.
    this.#frameBytes += 64 + (sized.byteLength ?? sized.size ?? sized.length ?? 0)
    this.#changed()
  }

  onDecoded({ request, response }: Decoded): void {
    const sizes = (this.#decodedSizes ??= {
      request: new DecodedSize(),
      response: new DecodedSize(),
    })
    this.#decodedBytes = sizes.request.measure(request) + sizes.response.measure(response)
    this.#changed()
  }

  /** Takes the recording out of every journal, as if the request had never been made. */
  withdraw(): void {
    for (const keeper of this.#keepers.splice(0)) keeper.forget(this)
  }

  /** Called when a journal drops the recording. If no other journal has it, no more frames are kept. */
  release(): void {
    this.#isKept &&= this.#keepers.length > 1
  }

  /** Fails the request if it is unanswered, and breaks off a response that is still streaming. */
  abort(reason: Error): void {
    const exchange = this.#exchange
    if (this.outcome === 'pending') this.#giveUp()
    exchange?.abort(reason)
  }

  /** Checks whether the client has given up. Listening on every request's signal would cost too much. */
  watchClient(): void {
    const signal = this.outcome === 'pending' ? this.#exchange?.signal : undefined
    if (signal?.aborted) this.#giveUp()
    else signal?.addEventListener('abort', this)
  }

  /** The recording itself listens for the abort, so a second `watchClient()` adds no second listener. */
  handleEvent(): void {
    this.#giveUp()
  }

  #giveUp(): void {
    if (this.duration !== undefined) return
    this.outcome = 'aborted'
    this.#finish()
  }

  #keep(response: Response, exchange: Exchange): Response {
    const { status, statusText, headers } = response
    this.responseHead = { status, statusText, headers }
    const whole = sourceOf(response)?.body
    // One huge body would push every other entry out.
    if (whole !== undefined)
      this.responseBody = new KeptBody(whole && whole.length > RETAINED_BYTES ? undefined : whole)
    // React Native's responses have no stream.
    else if (response.body === undefined) this.#readResponse(response.clone().text(), headers)
    else if (response.body) {
      const replay = new ReplayableStream(response.body, () => {
        if (replay.hasEnded) this.#exchange = undefined
        if (replay.bytesRead > RETAINED_BYTES) this.responseBody = new KeptBody()
        this.#changed()
      })
      this.#exchange = exchange
      this.responseBody = new KeptBody(replay)
      exchange.onAbort((reason) => replay.abort(reason))
      const delivered = replay.handOver()
      // Two reads find the end of a one-chunk body, which must stay readable after `reset()`.
      void replay.readAhead(2)
      const copy = withBody(response, delivered)
      return response.type === 'default' ? copy : setResponseFields(copy, { type: response.type })
    }
    return response
  }

  #watchPass(pass: Pass, { incoming }: Exchange): Pass {
    const keepsBody = (headers: Headers): boolean =>
      this.#isKept && isWorthKeeping(incoming, headers)

    const observe = (real?: Response): void => {
      if (this.duration !== undefined) return
      if (real) {
        const { status, statusText, headers } = real
        this.responseHead = { status, statusText, headers }
        if (keepsBody(headers)) {
          const own = pass.observe ? real.clone() : real
          this.#readResponse(own.body === undefined ? own.text() : own.body, headers)
        } else {
          this.responseBody = new KeptBody()
          if (!pass.observe) discardBody(real)
        }
      }
      pass.observe?.(real)
      this.#finish()
    }
    return { ...pass, observe, wantsBody: (headers) => Boolean(pass.observe) || keepsBody(headers) }
  }

  #readResponse(
    source: ReadableStream<Uint8Array> | Promise<string> | null,
    headers: Headers,
  ): void {
    this.responseBody = KeptBody.read(source, headers, () => this.#changed())
  }

  #finish(): void {
    this.duration = performance.now() - this.#began
    this.#changed()
  }

  #changed(): void {
    const before = this.size
    this.size =
      this.requestBody.size + this.responseBody.size + this.#frameBytes + this.#decodedBytes
    for (const keeper of this.#keepers) keeper.onChange(this, this.size - before)
  }
}

/** Whether to read a real response's body for the journal. */
function isWorthKeeping({ destination, teesResponse }: IncomingRequest, headers: Headers): boolean {
  if (destination) return false
  if (headers.has('content-length')) return Number(headers.get('content-length')) <= RETAINED_BYTES
  const type = headers.get('content-type') ?? ''
  // While one branch of a tee is read, cancelling the other does not close the connection.
  return teesResponse ? /[/+](json|xml|html)\s*(;|$)/.test(type) : !type.includes('event-stream')
}
