import { warn } from '../../core/base/log.ts'
import { realmState } from '../../core/base/realm-state.ts'
import { PAGE_NETWORK } from '../../core/base/symbols.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { Interception } from './interception.ts'
import { interceptSockets } from './page-sockets.ts'
import type { PageOptions } from './start-options.ts'

export function pageNetwork(): PageNetwork {
  return realmState(PAGE_NETWORK, () => new PageNetwork())
}

/** The mocks that are running in this page. It intercepts requests for as long as there is one. */
class PageNetwork {
  /** Newest first. Replaced, never changed, so a request can keep the list it was made under. */
  #mocks: readonly Mock[] = []
  #interception: Interception | undefined
  #closed: Promise<void> = Promise.resolve()
  #hasExplainedFallback = false
  #stopSockets: (() => void) | undefined

  /** Takes effect at once. The first mock to start chooses the transport for all. */
  async add(mock: Mock, options: PageOptions): Promise<ServiceWorkerRegistration | undefined> {
    const current = this.#interception?.options
    if (current && this.#mocks.length === 0 && !isSameSetUp(current, options)) this.#close()
    this.#mocks = [mock, ...this.#mocks]
    this.#stopSockets ??= interceptSockets(() => this.#mocks)
    const interception = (this.#interception ??= new Interception({
      ...options,
      after: this.#closed,
      mocks: () => this.#mocks,
      onFallback: (reason) => this.#explainFallback(reason, options),
    }))
    try {
      return await interception.ready()
    } catch (error) {
      if (this.#interception === interception) this.#close()
      throw error
    }
  }

  /** Takes effect at once, for all requests but those already made. */
  async remove(mock: Mock): Promise<void> {
    const remaining = (this.#mocks = this.#mocks.filter((running) => running !== mock))
    await this.#interception?.drained()
    if (this.#mocks === remaining && remaining.length === 0) this.#close()
    await this.#closed
  }

  /** Resolves once the calls made so far have come back from the worker. */
  async arrivals(unanswered: () => number): Promise<void> {
    await this.#interception?.settled(unanswered)
  }

  onHandlersChanged(): void {
    this.#interception?.onHandlersChanged()
    this.#stopSockets ??= interceptSockets(() => this.#mocks)
  }

  #close(): void {
    this.#closed = this.#interception?.close() ?? this.#closed
    this.#interception = undefined
    this.#stopSockets?.()
    this.#stopSockets = undefined
  }

  #explainFallback(reason: string, { transport, quiet }: PageOptions): void {
    if (this.#hasExplainedFallback || (transport === 'page' && quiet)) return
    this.#hasExplainedFallback = true
    warn(
      `Mocking without a Service Worker, because ${reason}.\nOnly fetch and XHR are mocked, and the Network panel will not show them. Images, scripts, styles, navigations, beacons, EventSource, a frame's XHR and the requests of workers go to the real network.`,
    )
  }
}

function isSameSetUp(a: PageOptions, b: PageOptions): boolean {
  const describe = ({ transport, place, navigations }: PageOptions): string =>
    JSON.stringify([transport, place, navigations])
  return describe(a) === describe(b)
}
