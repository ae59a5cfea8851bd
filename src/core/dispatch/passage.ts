import type { MaybePromise } from '../base/types.ts'
import { Exchange } from '../exchange/exchange.ts'
import type { Verdict } from '../exchange/network.ts'
import { RequestHandler } from '../handlers/request-handler.ts'
import type { Attempt } from '../handlers/route.ts'
import type { Outcome } from '../journal/journal-entry.ts'
import { Recording } from '../journal/recording.ts'
import { Scope } from '../scope/scope.ts'
import { visitOf } from '../scope/visit.ts'
import type { Mock } from './mock.ts'

/** The handler that answered or threw, or else the last one that matched and returned nothing. */
export interface Resolution extends Attempt {
  readonly handler: RequestHandler
  readonly thrown?: { readonly error: unknown }
}

/** One mock's turn with a request. */
export interface Turn {
  readonly passage: Passage
  readonly exchange: Exchange
  readonly mock: Mock
  readonly scope: Scope
  /** Undefined until a handler has matched. */
  resolution: Resolution | undefined
}

/**
 * One step of a turn. A step that returns a verdict ends the request's way. Otherwise the next step
 * runs.
 */
export type Step = (turn: Turn) => MaybePromise<Verdict | undefined | void>

/** One request on its way through the mocks. */
export class Passage {
  readonly exchange: Exchange
  readonly recording: Recording
  /** Whether the request is one operation of a batch. Only the whole batch is held or delayed. */
  readonly isPart: boolean
  /** The mocks that have had their turn, or are having it. */
  readonly asked: Mock[] = []
  /** The last handler that matched and returned nothing. */
  declinedBy: RequestHandler | undefined
  /** The verdict that the transport is waiting for. */
  verdict: Promise<Verdict> | undefined

  constructor(exchange: Exchange, isPart: boolean) {
    this.exchange = exchange
    this.recording = new Recording(exchange)
    this.isPart = isPart
  }

  beginTurn(mock: Mock): Turn {
    const { exchange } = this
    const scope = (visitOf(exchange).scope = mock.scope())
    exchange.url.base = mock.settings.base
    this.asked.push(mock)
    return { passage: this, exchange, mock, scope, resolution: undefined }
  }

  /** What every event about this request carries. */
  readonly event = (): { request: Request; requestId: string } => ({
    request: this.exchange.request,
    requestId: this.exchange.id,
  })

  end(outcome: Outcome): void {
    // `explore()` stops shortening `delay()` here, because a response's stream may never end.
    this.exchange.clock = undefined
    if (this.recording.outcome === 'pending') this.recording.outcome = outcome
    for (const { events } of this.asked) events.emit('request:end', this.event)
  }
}
