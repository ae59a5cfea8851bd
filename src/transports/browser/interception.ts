import { messageOf, StandinError } from '../../core/base/errors.ts'
import { nextTurn } from '../../core/base/real-timers.ts'
import { AHEAD } from '../../core/base/symbols.ts'
import { dispatch } from '../../core/dispatch/dispatch.ts'
import { candidatesFor, type Mock } from '../../core/dispatch/mock.ts'
import type { IncomingRequest } from '../../core/exchange/incoming-request.ts'
import type { Ahead, Network, Verdict } from '../../core/exchange/network.ts'
import { splitUrl } from '../../core/http/url.ts'
import { interestOf } from '../service-worker/page/interest.ts'
import type { Reception } from '../service-worker/page/relay.ts'
import { patiently } from '../service-worker/page/waiting.ts'
import { WorkerLink } from '../service-worker/page/worker-link.ts'
import type { RequestHead } from '../service-worker/protocol.ts'
import { reportSyncXhr } from '../xhr/sync-xhr.ts'
import { Deliveries } from './deliveries.ts'
import type { Outlet } from './outlet.ts'
import { PageCalls } from './page-calls.ts'
import type { PageOptions } from './start-options.ts'
import { reportUpload, reportUploadOnResponse } from './upload-progress.ts'
import { watchCalls } from './watch-calls.ts'
import { workerOutlet } from './worker-outlet.ts'

export interface InterceptionOptions extends PageOptions {
  /** The running mocks, newest first. */
  mocks(): readonly Mock[]
  /** Settles once the interception before this one has left the worker. */
  readonly after: Promise<unknown>
  onFallback(reason: string): void
}

/**
 * Brings a page's requests to its mocks. It holds them until the worker is ready, or, where there
 * can be no worker, until the transports that answer within the page have loaded.
 */
export class Interception {
  readonly options: InterceptionOptions
  readonly #calls = new PageCalls()
  readonly #deliveries = new Deliveries()
  readonly #opened: Promise<void>
  /** Settles once the worker knows of the mock that started last. */
  #joined: Promise<void>
  readonly #stopWatching: () => void
  #isHolding = true
  #pageOutlet: ((network: Network) => Outlet) | undefined
  #link: WorkerLink | undefined

  constructor(options: InterceptionOptions) {
    const realFetch = globalThis.fetch.bind(globalThis)
    this.options = options
    this.#stopWatching = watchCalls({
      outletFor: (url) => this.#outletFor(url),
      isHolding: () => this.#isHolding,
      isWithoutWorker: () => options.transport === 'page' || this.#pageOutlet !== undefined,
      onSynchronous: (setup) => {
        reportSyncXhr(options.mocks(), setup)
        return this.#link?.block(setup.url)
      },
    })
    this.#joined = this.#opened = this.#open(realFetch)
  }

  /** Holds requests until the mocks that are running now can get them, and resolves then. */
  async ready(): Promise<ServiceWorkerRegistration | undefined> {
    this.#isHolding = true
    const joined: Promise<void> = this.#opened.then(async () => {
      await this.#link?.join()
      if (!this.#link) await this.#loadPageOutlet()
      if (this.#joined === joined) this.#isHolding = false
    })
    await (this.#joined = joined)
    return this.#link?.registration
  }

  onHandlersChanged(): void {
    this.#link?.announce()
  }

  /** Resolves once the requests made so far no longer need the interception. */
  async drained(): Promise<void> {
    await this.#joined.catch(() => {})
    // By the next task, every held request has been released.
    await nextTurn()
    // A call that the browser keeps from the worker never arrives.
    if (this.#link) await patiently(this.#calls.arrived())
  }

  /** As `drained`, after the app has had its responses and the chance to act on them. */
  async settled(unanswered: () => number): Promise<void> {
    await this.#deliveries.settled(unanswered)
    await this.drained()
  }

  async close(): Promise<void> {
    this.#stopWatching()
    await this.drained()
    await this.#link?.close()
  }

  async #open(realFetch: typeof fetch): Promise<void> {
    const { transport, place, navigations, mocks, after, remote, onFallback } = this.options
    await after
    if (transport === 'page') return onFallback('transport is "page"')
    try {
      this.#link = await WorkerLink.open({
        place,
        navigations,
        realFetch,
        interest: () => (remote?.interestOf ?? interestOf)(mocks()),
        receive: (head, isOwn) => this.#receive(head, isOwn),
        onLost: (reason) => {
          this.#link = undefined
          // If it cannot be loaded, the requests that need it say so.
          this.ready().catch(() => {})
          onFallback(reason)
        },
      })
    } catch (cause) {
      if (cause instanceof StandinError) throw cause
      const reason = messageOf(cause).replace(/\.$/, '')
      if (transport === 'auto') return onFallback(reason)
      throw new StandinError(
        'ERR_STANDIN_WORKER',
        `No Service Worker can be used: ${reason}. Leave out transport: "worker" to mock fetch and XHR without one.`,
        { cause },
      )
    }
  }

  async #loadPageOutlet(): Promise<void> {
    try {
      this.#pageOutlet ??= (await import('./page-outlet.ts')).pageOutlet
    } catch (cause) {
      throw new StandinError(
        'ERR_STANDIN_WORKER',
        `The code that mocks without a Service Worker did not load (${messageOf(cause)}). Serve every file of your build.`,
        { cause },
      )
    }
  }

  #outletFor(href: string): Outlet | Promise<Outlet> {
    const mocks = this.options.mocks()
    const url = splitUrl(href)
    const choose = (): Outlet =>
      this.#pageOutlet?.((request) => ask(mocks, request, this.options)) ??
      workerOutlet(this.#calls, this.#deliveries, mocks)
    // The worker may be lost during the wait, and then there is another.
    const wait = async (): Promise<Outlet> => {
      await this.#joined
      return this.#link || this.#pageOutlet ? choose() : wait()
    }
    const mustWait = this.#isHolding && mocks.some(({ settings }) => settings.covers(url))
    return mustWait ? wait() : choose()
  }

  #receive(head: RequestHead, isOwn: boolean): Reception {
    const call = isOwn && !head.destination ? this.#calls.claim(head.method, head.url) : undefined
    const mocks = call?.mocks ?? this.options.mocks()
    const { xhr, signal, cancelled } = call ?? {}
    return {
      network: (request) => ask(mocks, request, this.options),
      signal: call?.isAmbiguous ? undefined : signal,
      cancelled,
      onBody: (bytes) => {
        if (!xhr || !signal || signal.aborted || bytes === 0) return undefined
        return mightAnswer(mocks, head.url)
          ? reportUpload(xhr, bytes, signal)
          : reportUploadOnResponse(xhr, bytes)
      },
    }
  }
}

/** A test that drives this page may have put its own handlers ahead of the page's. */
function ask(
  mocks: readonly Mock[],
  request: IncomingRequest,
  { remote }: PageOptions,
): Promise<Verdict> {
  const askPage = (): Promise<Verdict> => dispatch(mocks, request)
  const askOwn = (): Promise<Verdict> => remote?.ask(request, askPage) ?? askPage()
  const ahead = (globalThis as { [AHEAD]?: Ahead })[AHEAD]
  return ahead?.(request, askOwn) ?? askOwn()
}

function mightAnswer(mocks: readonly Mock[], href: string): boolean {
  const url = splitUrl(href)
  return mocks.some(
    (mock) => mock.settings.covers(url) && candidatesFor(mock, url.address).length > 0,
  )
}
