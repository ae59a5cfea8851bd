import { dispatch } from '../core/dispatch/dispatch.ts'
import { Exchange } from '../core/exchange/exchange.ts'
import type { IncomingRequest } from '../core/exchange/incoming-request.ts'

/** Describes a `Request` that an add-on or an interceptor has already built. */
export function toIncoming(request: Request): IncomingRequest {
  return {
    method: request.method,
    url: request.url,
    credentials: request.credentials,
    header: (name) => request.headers.get(name),
    // Its owner may yet send it on, so handlers read a copy.
    createRequest: () => (request.body && !request.bodyUsed ? request.clone() : request),
  }
}

/** An exchange that belongs to no server or worker. */
export function toExchange(request: Request): Exchange {
  return new Exchange(toIncoming(request), (part) => dispatch([], part))
}
