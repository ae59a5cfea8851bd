import type { LockRecord } from '../lock-names.ts'
import type {
  Connect,
  Decision,
  Frame,
  Interest,
  PageMessage,
  RequestHead,
  WorkerMessage,
} from '../protocol.ts'

declare const self: ServiceWorkerGlobalScope

/** What pages load by the thousand, and hardly ever mock right after a `use()`. */
const BULK_DESTINATIONS = new Set(['script', 'style', 'font'])

const BYPASS_MARK = 'msw/passthrough'

const MAX_ABORTERS = 1000

/** A page that has handlers, and the line to it. */
export class Host {
  readonly clientId: string
  readonly lock: string
  readonly #navigations: boolean
  readonly #port: MessagePort
  /** By message id. Each is called with nothing if the page closes first. */
  readonly #waiting = new Map<number, (reply?: Decision | Frame[]) => void>()
  readonly #aborters = new Map<number, AbortController>()
  /** Unknown in a restarted worker, until the page has said it again. */
  #interest: { routes: RegExp; covered: RegExp } | undefined
  #blockedOn: string | undefined
  /** The URLs of the page's own requests that it has yet to decide on, by id. */
  readonly #undecided = new Map<number, string>()
  #isClosed = false
  #lastId = 0

  constructor(lock: string, { clientId, navigations }: LockRecord & { kind: 'host' }) {
    this.clientId = clientId
    this.lock = lock
    this.#navigations = navigations

    const { port1, port2 } = new MessageChannel()
    this.#port = port1
    port1.onmessage = ({ data }: MessageEvent<PageMessage>) => {
      if (data.type === 'interest') this.setInterest(data.interest)
      else if (data.type === 'reply') this.#waiting.get(data.id)?.(data.reply)
      else if (data.type === 'abort') this.#aborters.get(data.id)?.abort()
      else if (data.type === 'unblock') this.block(undefined)
    }
    const connect: Connect = { standin: 'connect', lock }
    void self.clients
      .get(clientId)
      .then((client) => (client ? client.postMessage(connect, [port2]) : this.close()))
  }

  setInterest({ routes, covered }: Interest): void {
    this.#interest = { routes: new RegExp(routes, 'i'), covered: new RegExp(covered, 'i') }
  }

  /**
   * Whether to relay a request. `use()` may be a step ahead of what the worker knows,
   * so only bulk loads and navigations are judged by the routes.
   */
  wants(request: Request): boolean {
    const isNavigation = request.mode === 'navigate'
    if (isNavigation && !this.#navigations) return false
    // Only the page takes the mark of `bypass()` off a request.
    if (!this.#interest || request.headers.get('accept')?.includes(BYPASS_MARK)) return true
    const { routes, covered } = this.#interest
    const address = addressOf(request)
    const needsRoute = isNavigation || BULK_DESTINATIONS.has(request.destination)
    return covered.test(address) && (!needsRoute || routes.test(address))
  }

  /** Asks the page what to do with a request. */
  async decide({ request, clientId }: FetchEvent): Promise<{ id: number; decision: Decision }> {
    const id = ++this.#lastId
    const head = headOf(request)
    const hasBody = request.method !== 'GET' && request.method !== 'HEAD'
    const isOwn = clientId === this.clientId
    const [url = ''] = request.url.split('#')
    if (isOwn && url === this.#blockedOn) return { id, decision: { type: 'pass' } }
    if (isOwn) this.#undecided.set(id, url)
    const reply = this.#ask<Decision>({ type: 'request', id, head, hasBody, isOwn })
    if (hasBody) {
      const body = await request.clone().arrayBuffer()
      this.send({ type: 'body', id, body }, [body])
    }
    return { id, decision: (await reply) ?? this.#decideAlone(request) }
  }

  /** A page that is stuck in a synchronous XHR would never answer for it. */
  block(url: string | undefined): void {
    this.#blockedOn = url
    for (const [id, undecided] of this.#undecided) {
      if (undecided === url) this.#waiting.get(id)?.({ type: 'pass' })
    }
  }

  /** Runs a real request, with a signal that the page may abort. */
  async abortably(id: number, run: (signal: AbortSignal) => Promise<Response>): Promise<Response> {
    const aborter = new AbortController()
    this.#aborters.set(id, aborter)
    let response: Response | undefined
    try {
      return (response = await run(aborter.signal))
    } finally {
      // Browsers may go on downloading a body that the page has dropped, as Chromium does for a Blob.
      if (!response?.body) this.#aborters.delete(id)
      // Nothing tells a worker when a body has ended, so the oldest are taken to have done so.
      if (this.#aborters.size > MAX_ABORTERS)
        this.#aborters.delete(this.#aborters.keys().next().value!)
    }
  }

  async listFrames(): Promise<Frame[]> {
    return (await this.#ask<Frame[]>({ type: 'list-frames', id: ++this.#lastId })) ?? []
  }

  send(message: WorkerMessage, transfer: Transferable[] = []): void {
    this.#port.postMessage(message, transfer)
  }

  /** The page has gone, so no reply will come. */
  close(): void {
    this.#isClosed = true
    for (const settle of this.#waiting.values()) settle()
  }

  /** What a handler might have answered, such as a parting beacon, must not reach a real server. */
  #decideAlone(request: Request): Decision {
    const mightBeMocked = this.#interest?.routes.test(addressOf(request)) ?? true
    return mightBeMocked && request.mode !== 'navigate' ? { type: 'fail' } : { type: 'pass' }
  }

  #ask<Reply>(message: WorkerMessage & { id: number }): Promise<Reply | undefined> {
    return new Promise((resolve) => {
      if (this.#isClosed) return resolve(undefined)
      this.#waiting.set(message.id, (reply) => {
        this.#waiting.delete(message.id)
        this.#undecided.delete(message.id)
        resolve(reply as Reply | undefined)
      })
      this.send(message)
    })
  }
}

function addressOf(request: Request): string {
  return request.url.replace(/[?#].*/, '')
}

function headOf(request: Request): RequestHead {
  const { url, method, cache, credentials, destination, integrity, keepalive } = request
  const { mode, redirect, referrer, referrerPolicy } = request
  return {
    url,
    method,
    cache,
    credentials,
    destination,
    integrity,
    keepalive,
    mode,
    redirect,
    referrer,
    referrerPolicy,
    headers: [...request.headers],
  }
}
