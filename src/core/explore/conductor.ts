import { warn } from '../base/log.ts'
import { nextTurn, within } from '../base/real-timers.ts'
import type { Mock } from '../dispatch/mock.ts'
import { currentExchange } from '../exchange/current-exchange.ts'
import type { Exchange } from '../exchange/exchange.ts'
import type { Call } from '../holding/held-call.ts'
import type { Barrier } from '../holding/holds.ts'
import { HttpResponse } from '../http/http-response.ts'
import { statusTextOf } from '../http/status-text.ts'
import { journalOf } from '../journal/journal.ts'
import { DEFAULT_TIMEOUT_MS } from '../journal/queries.ts'
import type { Scope } from '../scope/scope.ts'
import type { ExploredFault, ExploredRun } from './options.ts'
import { operationOf, type RequestNames } from './request-names.ts'
import type { Departure, RequestId, Schedule, Step } from './schedule.ts'
import type { TestTimers } from './test-timers.ts'

/**
 * How many turns of the event loop must pass with no new request. A fake clock takes a few turns to
 * advance.
 */
const QUIET_TURNS = { beforeFirstAnswer: 6, betweenAnswers: 1 }
/** How long to wait for another process's next request, since nothing shows whether one is coming. */
const OTHER_PROCESS_MILLISECONDS = 100
/** After this, a resolver that has not answered no longer keeps the other requests waiting. */
const RESOLVER_MILLISECONDS = 1000

/** What one run is to do. */
export interface Score {
  readonly schedule: Schedule
  /** Whether each departure is known to be possible, so that its request is worth waiting for. */
  readonly isKnown: boolean
  readonly names: RequestNames
  readonly selects: Barrier['wants']
  readonly timers: TestTimers
}

/** The gate of one run. It holds each request until the test waits, and then answers by the schedule. */
export class Conductor implements Barrier {
  readonly steps: Step[] = []
  readonly faults: Array<ExploredRun['faults'][number]> = []
  /** Every request of the run, in the order of arrival. */
  readonly seen: RequestId[] = []
  readonly #mock: Mock
  readonly #scope: Scope
  readonly #score: Score
  readonly #counts = new Map<string, number>()
  readonly #calls = new Map<RequestId, Call>()
  /** Requests are named one after another, so that reading a slow body cannot change their order. */
  #naming = Promise.resolve()
  #isConducting = false
  #wake: (() => void) | undefined
  #isOver = false

  constructor(mock: Mock, scope: Scope, score: Score) {
    this.#mock = mock
    this.#scope = scope
    this.#score = score
  }

  wants(exchange: Exchange, scope: Scope): ReturnType<Barrier['wants']> {
    // A page's own files are no part of the test, and nor is what a resolver fetches for its answer.
    const isApps = !exchange.incoming.destination && !currentExchange()
    if (isApps && this.#isOver) this.#warnIfRetry(exchange)
    return isApps && !this.#isOver && this.#score.selects(exchange, scope)
  }

  /** A run that ends during a back-off passes, whatever the retry goes on to do. */
  #warnIfRetry(late: Exchange): void {
    const isRetry = this.faults.some(
      ({ request }) => request.method === late.method && request.url === late.url.href,
    )
    if (!isRetry) return
    warn(
      `${late} was tried again after its run of explore() had ended, so the retry was not tested. idle() does not wait for a back-off. Wait in the callback for what the retry leads to, or advance a fake clock.`,
    )
  }

  take(call: Call): void {
    this.#score.timers.followFakeClock()
    this.#naming = this.#naming.then(async () => {
      const operation = await operationOf(call.exchange)
      if (this.#isOver) return void call.release()
      const id = this.#score.names.idOf(call.exchange, operation, this.#counts)
      this.seen.push(id)
      this.#calls.set(id, call)
      this.#wake?.()
      if (!this.#isConducting) void this.#conduct()
    })
  }

  /**
   * Releases the requests that are still held. Otherwise the reset would fail them, and nobody
   * would catch the errors.
   */
  async end(): Promise<void> {
    this.#isOver = true
    this.#wake?.()
    const left = this.waiting().map((id) => answer(this.#calls.get(id)!))
    if (left.length > 0) await within(RESOLVER_MILLISECONDS, Promise.all(left))
  }

  waiting(): RequestId[] {
    return this.seen.filter((id) => this.#calls.get(id)!.isHeld)
  }

  async #conduct(): Promise<void> {
    this.#isConducting = true
    await this.#outlastPatience()
    await this.#quiet(QUIET_TURNS.beforeFirstAnswer)
    while (!this.#isOver && this.waiting().length > 0) {
      await this.#answerNext()
      await this.#quiet(QUIET_TURNS.betweenAnswers)
    }
    this.#isConducting = false
  }

  /** Where the test drives the app from outside, only `idle()` and its like say that the test waits. */
  async #outlastPatience(): Promise<void> {
    const { incoming } = this.#calls.get(this.seen.at(-1)!)!.exchange
    const isFromOtherProcess = incoming.delivered || incoming.staysLocal
    const patience = this.#mock.patience ?? (isFromOtherProcess ? OTHER_PROCESS_MILLISECONDS : 0)
    const journal = journalOf(this.#scope)
    journal.onWait = () => this.#wake?.()
    const { waits } = journal
    const isTold = (): boolean => this.#isOver || (waits.size > 0 && !isFromOtherProcess)
    while (patience > 0 && !isTold() && (await this.#news(patience)));
    await this.#mock.arrivals?.()
  }

  async #quiet(turns: number): Promise<void> {
    const { timers } = this.#score
    timers.renewPatience()
    for (let left = turns; left > 0 && !this.#isOver; left--) {
      const count = this.seen.length
      await nextTurn()
      await this.#naming
      const pending = timers.pending()
      await pending
      if (pending || this.seen.length > count) left = turns + 1
    }
  }

  async #answerNext(): Promise<void> {
    const early = await this.#overtaker(this.waiting()[0]!)
    const [id, ...others] = new Set([...(early ? [early] : []), ...this.waiting()])
    if (!id || this.#isOver) return
    const call = this.#calls.get(id)!
    const { fault } = (this.#score.schedule.find((it) => it.id === id && 'fault' in it) ?? {}) as {
      fault?: ExploredFault
    }
    this.steps.push({ id, others, isEarly: early !== undefined, fault })
    if (fault !== undefined) this.faults.push({ request: call.request, fault })
    await within(RESOLVER_MILLISECONDS, answer(call, fault))
  }

  /** The request that the schedule answers before this one. */
  async #overtaker(oldest: RequestId): Promise<RequestId | undefined> {
    const { schedule, isKnown } = this.#score
    const overtakes = (it: Departure): boolean => 'overtakes' in it && it.overtakes === oldest
    for (const { id } of schedule.filter(overtakes)) {
      const isLate = (): boolean => isKnown && !this.#isOver && !this.#calls.has(id)
      while (isLate() && (await this.#news(DEFAULT_TIMEOUT_MS / 2)));
      if (this.#calls.get(id)?.isHeld) return id
    }
    return undefined
  }

  /** Says whether a request came, or the test began to wait or ended, within the time. */
  #news(milliseconds: number): Promise<true | undefined> {
    return within(milliseconds, new Promise((resolve) => (this.#wake = () => resolve(true))))
  }
}

function answer(call: Call, fault?: ExploredFault): Promise<void> {
  if (typeof fault === 'string') return call.fail(fault)
  if (fault)
    return call.respond(HttpResponse.json({ message: statusTextOf(fault) }, { status: fault }))
  call.exchange.clock = afterOneTurn
  return call.release()
}

/**
 * Shortens `delay()` to one turn of the event loop, since the schedule decides when to answer. With
 * no turn at all, a resolver that polls with `delay()` would block all other code.
 */
function afterOneTurn(_milliseconds: number, callback: () => void): () => void {
  let isCancelled = false
  void nextTurn().then(() => isCancelled || callback())
  return () => void (isCancelled = true)
}
