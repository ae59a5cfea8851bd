import type { IncomingRequest } from '../../core/exchange/incoming-request.ts'
import type { Pass, Verdict } from '../../core/exchange/network.ts'
import { canParseUrl, splitUrl } from '../../core/http/url.ts'
import { isRedirectStatus } from '../redirect.ts'
import { sendBeneath, type Caller } from './caller.ts'

/** A `Pass` from a transport that can see the real response's head before the client does. */
export interface ConnectionPass extends Pass {
  readonly onHead?: (status: number, location: string | undefined) => void
}

export const PLAIN_PASS: Pass = { type: 'pass', headerEdits: new Map() }

/** Lets everything through, for a connection that outlives the mocks. */
export const NO_MOCKS: Caller = {
  ask: async () => PLAIN_PASS,
  willPass: () => true,
  reportEscape: () => {},
}

interface TicketedCall {
  readonly method: string
  readonly url: string
  /** Whether the client sends the request once more by itself if it gets a 401. */
  readonly repeatsOn401?: boolean
}

/**
 * A verdict that was reached for `fetch`, XHR or `WebSocket`, and that the client beneath is to
 * carry out without showing the request to the handlers again. A ticket is for one request only:
 * anything else made in the same async context is still seen.
 */
export class Ticket {
  /** Undefined once it is spent. */
  #href: string | undefined
  /** Undefined after a redirect, which may change it. */
  #method: string | undefined
  #repeatsOn401: boolean | undefined
  readonly #verdict: Verdict

  constructor(call: TicketedCall, verdict: Verdict) {
    this.#href = keyOf(call.url)
    this.#method = call.method
    this.#repeatsOn401 = call.repeatsOn401
    this.#verdict = verdict
  }

  get isSpent(): boolean {
    return this.#href === undefined
  }

  /** A caller that honours this ticket, and leaves other requests to `caller`. */
  before(caller: Caller): Caller {
    return {
      ...caller,
      ask: (request, decide) => this.#redeem(request) ?? caller.ask(request, decide),
      willPass: (method, url) =>
        this.#isFor(method, url) ? this.#verdict.type === 'pass' : caller.willPass(method, url),
    }
  }

  #isFor(method: string | undefined, url: string): boolean {
    return this.#href === keyOf(url) && (!this.#method || !method || this.#method === method)
  }

  #redeem(request: IncomingRequest): Promise<Verdict> | undefined {
    // A DOM emulator may send a CORS preflight first.
    const isPreflight = request.header('access-control-request-method') !== null
    if (isPreflight && this.#method !== request.method && this.#isFor(undefined, request.url)) {
      return Promise.resolve(PLAIN_PASS)
    }
    if (!this.#isFor(request.method, request.url)) return undefined
    this.#href = undefined
    const verdict = this.#verdict
    if (verdict.type !== 'pass') return Promise.resolve(verdict)

    const onHead: ConnectionPass['onHead'] = (status, location) => {
      if (status === 401 && this.#repeatsOn401) this.#href = keyOf(request.url)
      this.#repeatsOn401 = false
      // A handler that matched the first URL of a `bypass()` may match the next, and would loop.
      if (!verdict.bypassed || !isRedirectStatus(status) || !location) return
      if (!canParseUrl(location, request.url)) return
      this.#href = keyOf(new URL(location, request.url).href)
      this.#method = undefined
    }
    return Promise.resolve({ ...verdict, onHead })
  }
}

/** For a client that edits the headers and watches the response itself. */
export function passWithTicket<Result>(
  call: TicketedCall,
  { bypassed }: Pass,
  send: () => Result,
): Result {
  const ticket = new Ticket(call, { ...PLAIN_PASS, bypassed })
  return sendBeneath((caller) => caller && ticket.before(caller), send)
}

/** Clients differ on whether they send the `?` of an empty query. */
export function keyOf(url: string): string {
  return splitUrl(url).href.replace(/\?$/, '')
}
