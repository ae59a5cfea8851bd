import { dispatch } from '../../core/dispatch.ts'
import { messageOf, StandinError } from '../../core/errors.ts'
import type { IncomingRequest } from '../../core/exchange.ts'
import type { Mock } from '../../core/mock.ts'
import type { Verdict } from '../../core/network.ts'
import { splitUrl } from '../../core/url.ts'
import { fetchTransport } from '../fetch/fetch-transport.ts'
import { interestOf } from '../service-worker/page/interest.ts'
import type { Reception } from '../service-worker/page/relay.ts'
import { WorkerLink } from '../service-worker/page/worker-link.ts'
import type { RequestHead } from '../service-worker/protocol.ts'
import { syncStrategyOf, type SyncStrategy } from '../xhr/sync-xhr.ts'
import { xhrTransport } from '../xhr/xhr-transport.ts'
import { PageCalls } from './page-calls.ts'
import type { PageOptions } from './start-options.ts'
import { reportUpload, reportUploadOnResponse } from './upload-progress.ts'
import { watchCalls } from './watch-calls.ts'

const PASS: Verdict = { type: 'pass', headerEdits: new Map() }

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
  readonly #stopWatching: () => void
  #stopInPage: (() => void) | undefined
  #link: WorkerLink | undefined
  #isClosed = false

  constructor(options: InterceptionOptions) {
    const realFetch = globalThis.fetch.bind(globalThis)
    this.options = options
    this.#calls = new PageCalls(options.mocks)
    this.#stopWatching = watchCalls(this.#calls)
    this.#interceptInPage()
    this.#opened = this.#open(realFetch)
  }

  /** Resolves once the mocks that are running now get their requests. */
  async ready(): Promise<ServiceWorkerRegistration | undefined> {
    await this.#opened
    // This round trip also lets the held requests go first.
    if (!this.#isClosed) await this.#link?.join()
    return this.#link?.registration
  }

  onHandlersChanged(): void {
    this.#link?.announce()
  }

  /** Resolves once the requests made so far no longer need the interception. */
  async drained(): Promise<void> {
    await this.#opened.catch(() => {})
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
      this.#stopInPage?.()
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
    const syncStrategy = (url: string): SyncStrategy => syncStrategyOf(this.options.mocks(), url)
    const stops = [fetchTransport(), xhrTransport({ syncStrategy })].map((transport) =>
      transport((request) => this.#answerInPage(request)),
    )
    this.#stopInPage = () => {
      this.#stopInPage = undefined
      for (const stop of stops) stop()
    }
  }

  async #answerInPage(request: IncomingRequest): Promise<Verdict> {
    const mocks = this.options.mocks()
    const url = splitUrl(request.url)
    if (!mocks.some(({ settings }) => settings.covers(url))) return PASS
    try {
      await this.#opened
    } catch (error) {
      return { type: 'fail', error: error as Error }
    }
    // A held request goes on to the worker, unless its mocks were stopped in the meantime.
    const running = this.options.mocks()
    const isRelayed = this.#link && mocks.every((mock) => running.includes(mock))
    return isRelayed ? PASS : dispatch(mocks, request)
  }

  #receive(head: RequestHead, isOwn: boolean): Reception {
    const call = isOwn && !head.destination ? this.#calls.claim(head.method, head.url) : undefined
    const mocks = call?.mocks ?? this.options.mocks()
    const signal = call?.signal ?? undefined
    return {
      network: (request) => dispatch(mocks, request),
      signal,
      onBody: (bytes) => {
        if (!call?.xhr || !signal || signal.aborted || bytes === 0) return undefined
        return mightAnswer(mocks, head.url)
          ? reportUpload(call.xhr, bytes, signal)
          : reportUploadOnResponse(call.xhr, bytes)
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
