import { dispatch } from '../../core/dispatch.ts'
import { messageOf, StandinError } from '../../core/errors.ts'
import type { IncomingRequest } from '../../core/exchange.ts'
import type { Mock } from '../../core/mock.ts'
import type { Pass, Verdict } from '../../core/network.ts'
import { isHttpUrl, splitUrl } from '../../core/url.ts'
import { absoluteUrl } from '../absolute-url.ts'
import { fetchTransport } from '../fetch/fetch-transport.ts'
import { interestOf } from '../service-worker/page/interest.ts'
import type { Reception } from '../service-worker/page/relay.ts'
import { nextTask } from '../service-worker/page/waiting.ts'
import { WorkerLink } from '../service-worker/page/worker-link.ts'
import type { RequestHead } from '../service-worker/protocol.ts'
import { applySyncStrategy, syncStrategyOf, type SyncStrategy } from '../xhr/sync-xhr.ts'
import { xhrTransport } from '../xhr/xhr-transport.ts'
import { PageCalls } from './page-calls.ts'
import type { PageOptions } from './start-options.ts'
import { reportUpload, reportUploadOnResponse } from './upload-progress.ts'
import { watchCalls } from './watch-calls.ts'

/** Lets a held request go on to the worker, which brings it back to these mocks. */
interface Release extends Pass {
  readonly mocks?: readonly Mock[]
}

export interface InterceptionOptions extends PageOptions {
  /** The running mocks, newest first. */
  mocks(): readonly Mock[]
  /** Settles once the interception before this one has left the worker. */
  readonly after: Promise<unknown>
  onFallback(reason: string): void
}

/**
 * Brings a page's requests to its mocks. It begins in the page, where it holds requests, and hands
 * over to the worker once that is ready. Where there can be no worker, it stays in the page.
 */
export class Interception {
  readonly options: InterceptionOptions
  readonly #calls: PageCalls
  readonly #opened: Promise<void>
  /** Settles once the worker knows of the mock that started last. */
  #joined: Promise<void>
  readonly #stopWatching: () => void
  #stopInPage: (() => void) | undefined
  #link: WorkerLink | undefined
  #isClosed = false

  constructor(options: InterceptionOptions) {
    const realFetch = globalThis.fetch.bind(globalThis)
    this.options = options
    this.#calls = new PageCalls(options.mocks)
    this.#stopWatching = watchCalls(this.#calls, (method, url) => this.#onSynchronous(method, url))
    this.#joined = this.#opened = this.#open(realFetch)
  }

  /** Holds requests until the mocks that are running now can get them, and resolves then. */
  async ready(): Promise<ServiceWorkerRegistration | undefined> {
    this.#interceptInPage()
    const joined: Promise<void> = this.#opened.then(async () => {
      if (!this.#isClosed) await this.#link?.join()
      if (this.#link && this.#joined === joined) this.#stopInPage?.()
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
    await nextTask()
    if (this.#link) await this.#calls.arrived()
  }

  async close(): Promise<void> {
    this.#isClosed = true
    this.#stopInPage?.()
    this.#stopWatching()
    await this.#opened.catch(() => {})
    await this.#link?.close()
  }

  async #open(realFetch: typeof fetch): Promise<void> {
    const { transport, place, navigations, mocks, after, onFallback } = this.options
    await after
    if (transport === 'page') return onFallback('transport is "page"')
    try {
      this.#link = await WorkerLink.open({
        place,
        navigations,
        realFetch,
        interest: () => interestOf(mocks()),
        receive: (head, isOwn) => this.#receive(head, isOwn),
        onLost: (reason) => {
          this.#link = undefined
          if (this.#isClosed) return
          this.#interceptInPage()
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

  #interceptInPage(): void {
    if (this.#stopInPage) return
    // `#onSynchronous` decides on those, with or without this transport.
    const syncStrategy = (): SyncStrategy => 'bypass'
    const aroundPass = <Result>(_: unknown, { mocks = [] }: Release, send: () => Result): Result =>
      this.#calls.sendUnder(mocks, send)
    const transports = [
      fetchTransport({ aroundPass }),
      xhrTransport({ aroundPass, syncStrategy, reopens: true }),
    ]
    const stops = transports.map((transport) => transport((request) => this.#answerInPage(request)))
    this.#stopInPage = () => {
      this.#stopInPage = undefined
      for (const stop of stops) stop()
    }
  }

  async #answerInPage(request: IncomingRequest): Promise<Verdict | Release> {
    const mocks = this.options.mocks()
    const url = splitUrl(request.url)
    try {
      if (mocks.some(({ settings }) => settings.covers(url))) await this.#joined
    } catch (error) {
      return { type: 'fail', error: error as Error }
    }
    return this.#link && !this.#isClosed
      ? { type: 'pass', headerEdits: new Map(), mocks }
      : dispatch(mocks, request)
  }

  #onSynchronous(method: string, given: string): (() => void) | undefined {
    const url = splitUrl(absoluteUrl(given)).href
    if (!isHttpUrl(url)) return undefined
    applySyncStrategy(syncStrategyOf(this.options.mocks(), url), { method, url })
    return this.#link?.block(url)
  }

  #receive(head: RequestHead, isOwn: boolean): Reception {
    const call = isOwn && !head.destination ? this.#calls.claim(head.method, head.url) : undefined
    const mocks = call?.mocks ?? this.options.mocks()
    const { xhr, signal } = call ?? {}
    return {
      network: (request) => dispatch(mocks, request),
      signal: call?.isAmbiguous ? undefined : signal,
      onBody: (bytes) => {
        if (!xhr || !signal || signal.aborted || bytes === 0) return undefined
        return mightAnswer(mocks, head.url)
          ? reportUpload(xhr, bytes, signal)
          : reportUploadOnResponse(xhr, bytes)
      },
    }
  }
}

function mightAnswer(mocks: readonly Mock[], href: string): boolean {
  const url = splitUrl(href)
  return mocks.some(
    (mock) => mock.settings.covers(url) && mock.scope().handlers.candidates(url.address).length > 0,
  )
}
