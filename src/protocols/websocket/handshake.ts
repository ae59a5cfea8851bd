import type { IncomingRequest } from '../../core/exchange.ts'
import { unguardHeaders } from '../../core/headers.ts'
import { web } from '../../core/platform.ts'

/** The request that opens a connection. */
export function handshakeOf(url: string, lines: Array<[string, string]>): IncomingRequest {
  return {
    method: 'GET',
    url,
    header: (name) => new web.Headers(lines).get(name),
    createRequest(): Request {
      const request = new web.Request(url, { headers: lines })
      // A browser's `Request`, and happy-dom's, drop the very headers that make it a handshake.
      unguardHeaders(request, lines)
      return request
    },
  }
}
