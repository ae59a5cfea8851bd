import { createRequestId } from '../../../core/exchange/exchange.ts'
import { IN_USE_LOCK, toLockName } from '../lock-names.ts'
import { PROTOCOL, type Interest } from '../protocol.ts'
import { activateWorker, type ActiveWorker, type WorkerLocation } from './registration.ts'
import { Relay, type RelayHooks } from './relay.ts'
import { command, holdLock, patiently, realDelay, until } from './waiting.ts'

/** Firefox stops a worker 30 seconds after its last event, even in the middle of a response. */
const NUDGE_MILLISECONDS = 10_000

export interface LinkOptions {
  readonly place: WorkerLocation
  readonly navigations: boolean
  readonly realFetch: typeof fetch
  readonly receive: RelayHooks['receive']
  interest(): Interest
  /** Called if a worker that will not relay takes the page over. The link is closed by then. */
  onLost(reason: string): void
}

/** This page's standing with the worker, from `start()` to `stop()`. */
export class WorkerLink {
  readonly registration: ServiceWorkerRegistration
  readonly #options: LinkOptions
  /** Its abort releases the locks and removes the listeners. */
  readonly #lifetime: AbortController
  readonly #clientId: string
  readonly #lock: string
  #worker: ServiceWorker
  #relay: Relay | undefined
  readonly #adopted = new Set<string>()
  readonly #unfinished = new Set<object>()
  #isNudging = false

  /** Resolves once the worker controls the page and relays its requests. */
  static async open(options: LinkOptions): Promise<WorkerLink> {
    if (!isSecureContext) throw new Error('the page is not on HTTPS or localhost')
    if (!navigator.serviceWorker || !navigator.locks) {
      throw new Error('this browser offers no Service Workers or no Web Locks')
    }
    const lifetime = new AbortController()
    try {
      await holdLock(IN_USE_LOCK, lifetime.signal)
      navigator.serviceWorker.startMessages()
      const active = await activateWorker(options.place, options.realFetch)
      const link = new WorkerLink(options, active, lifetime)
      await link.#takeControl()
      return link
    } catch (error) {
      lifetime.abort()
      throw error
    }
  }

  private constructor(options: LinkOptions, active: ActiveWorker, lifetime: AbortController) {
    const { clientId } = active
    const { navigations } = options
    this.registration = active.registration
    this.#options = options
    this.#lifetime = lifetime
    this.#worker = active.worker
    this.#clientId = clientId
    this.#lock = toLockName({ kind: 'host', clientId, navigations, run: createRequestId() })
  }

  /** Tells the worker that the handlers have changed. One that is asleep asks when it wakes. */
  announce(): void {
    this.#relay?.send({ type: 'interest', interest: this.#options.interest() })
  }

  /** As `announce`, but resolves once the worker knows. Gives false if it did not confirm. */
  async join(): Promise<boolean> {
    const worker = this.#worker
    const greeting = await command(worker, {
      standin: 'join',
      lock: this.#lock,
      interest: this.#options.interest(),
      claim: navigator.serviceWorker.controller !== worker,
    })
    // A `use()` in the meantime went by the port, and may have overtaken the command.
    this.announce()
    const successor = this.registration.active
    if (greeting || !successor || successor === worker) return greeting?.protocol === PROTOCOL
    this.#worker = successor
    return this.join()
  }

  /** Has the worker pass a synchronous XHR without asking. Returns how to end that. */
  block(url: string): (() => void) | undefined {
    // Chromium shows a worker no such request, so there it could only catch another one.
    if (navigator.userAgent.includes('Chrome/')) return undefined
    void command(this.#worker, { standin: 'block', lock: this.#lock, url })
    return () => {
      // The port is ahead of the page's next request, and the command reaches a restarted worker.
      this.#relay?.send({ type: 'unblock' })
      void command(this.#worker, { standin: 'block', lock: this.#lock })
    }
  }

  async close(): Promise<void> {
    await command(this.#worker, { standin: 'leave', lock: this.#lock })
    this.#lifetime.abort()
  }

  async #takeControl(): Promise<void> {
    const container = navigator.serviceWorker
    const { signal } = this.#lifetime
    container.addEventListener('message', (event) => this.#onMessage(event), { signal })
    await holdLock(this.#lock, signal)

    const isControlled = (): boolean => container.controller === this.registration.active
    const hasJoined = await this.join()
    if (hasJoined) await patiently(until(container, 'controllerchange', isControlled))
    if (!hasJoined || !isControlled())
      throw new Error('the worker did not take control of the page')
    container.addEventListener('controllerchange', () => void this.#onNewController(), { signal })
  }

  #onMessage({ data, ports: [port] }: MessageEvent): void {
    if (data?.standin !== 'connect' || data.lock !== this.#lock || !port) return
    this.#relay = new Relay(port, {
      receive: this.#options.receive,
      adopt: (clientId) => this.#adopt(clientId),
      keepAwake: () => this.#keepAwake(),
    })
    this.announce()
  }

  /** An update of the same file finds this page by its lock. Another file is not trusted to. */
  async #onNewController(): Promise<void> {
    const { controller } = navigator.serviceWorker
    if (controller?.scriptURL === this.#worker.scriptURL) {
      this.#worker = controller
      if (await this.join()) return
    }
    if (this.#lifetime.signal.aborted) return
    this.#lifetime.abort()
    this.#options.onLost(`another worker, ${controller?.scriptURL}, has taken the page over`)
  }

  #adopt(clientId: string): void {
    if (this.#adopted.has(clientId)) return
    this.#adopted.add(clientId)
    const lock = toLockName({ kind: 'child', clientId, parentId: this.#clientId })
    void holdLock(lock, this.#lifetime.signal)
  }

  #keepAwake(): () => void {
    const request = {}
    this.#unfinished.add(request)
    if (!this.#isNudging) void this.#nudgeWhileBusy()
    return () => this.#unfinished.delete(request)
  }

  async #nudgeWhileBusy(): Promise<void> {
    this.#isNudging = true
    while (this.#unfinished.size > 0 && !this.#lifetime.signal.aborted) {
      await realDelay(NUDGE_MILLISECONDS)
      if (this.#unfinished.size > 0) void command(this.#worker, { standin: 'hello' })
    }
    this.#isNudging = false
  }
}
