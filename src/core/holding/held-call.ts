import { describeValue } from '../base/errors.ts'
import { invalidOption } from '../base/option-check.ts'
import type { Exchange } from '../exchange/exchange.ts'
import { fault } from '../exchange/fault.ts'
import type { FaultKind } from '../exchange/network.ts'
import { takeResponse } from '../http/response-copy.ts'
import { isResponse } from '../http/response-source.ts'

/** A request that waits at a gate. Each method resolves once the client has its answer. */
export interface HeldCall {
  readonly request: Request
  /** Whether the client gave up, or the mock was reset, while the request was held. */
  readonly aborted: boolean
  /** Lets the request go on to the handlers. */
  release(): Promise<void>
  /** Answers the request in place of the handlers. */
  respond(response: Response): Promise<void>
  /**
   * Fails the request, as a resolver that returns `fault(kind)` would. No handler sees it.
   * @default 'reset'
   */
  fail(kind?: FaultKind): Promise<void>
}

/** How a request leaves its gate. */
type Exit = Response | 'released' | 'aborted'

export class Call implements HeldCall {
  readonly exchange: Exchange
  readonly exit: Promise<Exit>
  #exit: Exit | undefined
  #leave!: (exit: Exit) => void
  readonly #delivered: () => Promise<void>

  /** `delivered` is called once the request has left, and resolves when the client has its answer. */
  constructor(exchange: Exchange, delivered: () => Promise<void>) {
    this.exchange = exchange
    this.#delivered = delivered
    this.exit = new Promise((resolve) => (this.#leave = resolve))
    // The signal follows both the client and a reset.
    const { signal } = exchange
    if (signal.aborted) this.#leaveBy('aborted')
    signal.addEventListener('abort', () => this.#leaveBy('aborted'))
  }

  get request(): Request {
    return this.exchange.request
  }

  get aborted(): boolean {
    return this.#exit === 'aborted'
  }

  get isHeld(): boolean {
    return this.#exit === undefined
  }

  release(): Promise<void> {
    this.#leaveBy('released')
    return this.#delivered()
  }

  respond(response: Response): Promise<void> {
    if (!isResponse(response)) {
      throw invalidOption(
        `respond() takes a Response, but got ${describeValue(response)}. Write: call.respond(HttpResponse.json(value))`,
      )
    }
    if (!this.isHeld && !this.aborted)
      throw invalidOption(`${this.exchange} has left its gate already, so it cannot be answered.`)
    this.#leaveBy(takeResponse(response))
    return this.#delivered()
  }

  fail(kind: FaultKind = 'reset'): Promise<void> {
    return this.respond(fault(kind))
  }

  #leaveBy(exit: Exit): void {
    this.#leave((this.#exit ??= exit))
  }
}
