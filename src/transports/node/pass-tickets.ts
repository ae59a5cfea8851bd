import type { AsyncLocalStorage } from 'node:async_hooks'
import type { Network, Pass } from '../../core/network.ts'
import { splitUrl } from '../../core/url.ts'
import { isRedirectStatus } from '../redirect.ts'
import { builtin } from './builtins.ts'

interface Ticket {
  /** Undefined once it is spent. */
  href: string | undefined
  /** Undefined after a redirect, which may change it. */
  method: string | undefined
  readonly followsRedirects: boolean
}

/** A `Pass` from a transport that can see the real response's head before the client does. */
export interface ConnectionPass extends Pass {
  readonly onHead?: (status: number, location: string | undefined) => void
}

/**
 * `fetch` and XHR are built on clients that are intercepted too. When they let a request through
 * they issue a ticket, so that the layer beneath does not show it to the handlers again.
 * A ticket is for one request only: anything else made in the same async context is still seen.
 */
export class PassTickets {
  #storage: AsyncLocalStorage<Ticket> | undefined

  readonly issue = <Result>(
    call: { method: string; url: string },
    verdict: Pass,
    send: () => Result,
  ): Result => {
    this.#storage ??= new (builtin('async_hooks').AsyncLocalStorage)()
    // A handler that matched the first URL of a `bypass()` may match the next, and would loop.
    const followsRedirects = verdict.bypassed ?? false
    return this.#storage.run(
      { href: splitUrl(call.url).href, method: call.method, followsRedirects },
      send,
    )
  }

  /** The network as the lower transports see it. */
  honouredBy(network: Network): Network {
    return (request) => {
      const ticket = this.#storage?.getStore()
      if (!ticket || ticket.href !== splitUrl(request.url).href) return network(request)
      const isPreflight = request.header('access-control-request-method') !== null
      if (!isPreflight) {
        if (ticket.method !== undefined && ticket.method !== request.method) return network(request)
        ticket.href = undefined
      }
      const pass: ConnectionPass = {
        type: 'pass',
        headerEdits: new Map(),
        onHead(status, location) {
          if (!ticket.followsRedirects || !isRedirectStatus(status) || !location) return
          if (!URL.canParse(location, request.url)) return
          ticket.href = splitUrl(new URL(location, request.url).href).href
          ticket.method = undefined
        },
      }
      return Promise.resolve(pass)
    }
  }

  dispose(): void {
    this.#storage?.disable()
  }
}
