import type { AsyncLocalStorage } from 'node:async_hooks'
import type { IncomingRequest } from '../../core/exchange.ts'
import type { Pass } from '../../core/network.ts'
import { splitUrl } from '../../core/url.ts'
import { isRedirectStatus } from '../redirect.ts'
import { builtin } from './builtins.ts'

interface Ticket {
  /** Undefined once it is spent. */
  href: string | undefined
  /** Undefined after a redirect, which may change it. */
  method: string | undefined
  readonly followsRedirects: boolean
  /** Whether the client sends the request once more by itself if it gets a 401. */
  repeatsOn401: boolean | undefined
}

/** A `Pass` from a transport that can see the real response's head before the client does. */
export interface ConnectionPass extends Pass {
  readonly onHead?: (status: number, location: string | undefined) => void
}

let storage: AsyncLocalStorage<Ticket> | undefined

/**
 * `fetch` and XHR are built on clients that are intercepted too. When they let a request through
 * they issue a ticket, so that the layer beneath does not show it to the handlers again.
 * A ticket is for one request only: anything else made in the same async context is still seen.
 */
export function issueTicket<Result>(
  call: { method: string; url: string; repeatsOn401?: boolean },
  verdict: Pass,
  send: () => Result,
): Result {
  storage ??= new (builtin('async_hooks').AsyncLocalStorage)()
  // A handler that matched the first URL of a `bypass()` may match the next, and would loop.
  const followsRedirects = verdict.bypassed ?? false
  const { url, method, repeatsOn401 } = call
  return storage.run({ href: keyOf(url), method, followsRedirects, repeatsOn401 }, send)
}

/** The verdict for a request that has a ticket. */
export function redeemTicket(request: IncomingRequest): Promise<ConnectionPass> | undefined {
  const ticket = storage?.getStore()
  if (!ticket || ticket.href !== keyOf(request.url)) return undefined
  // A DOM emulator may send a CORS preflight first.
  if (request.header('access-control-request-method') === null) {
    if (ticket.method !== undefined && ticket.method !== request.method) return undefined
    ticket.href = undefined
  }
  return Promise.resolve({
    type: 'pass',
    headerEdits: new Map(),
    onHead(status, location): void {
      if (status === 401 && ticket.repeatsOn401) ticket.href = keyOf(request.url)
      ticket.repeatsOn401 = false
      if (!ticket.followsRedirects || !isRedirectStatus(status) || !location) return
      if (!URL.canParse(location, request.url)) return
      ticket.href = keyOf(new URL(location, request.url).href)
      ticket.method = undefined
    },
  })
}

/** Clients differ on whether they send the `?` of an empty query. */
function keyOf(url: string): string {
  return splitUrl(url).href.replace(/\?$/, '')
}
