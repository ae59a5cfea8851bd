import { web } from '../../core/base/platform.ts'
import type { IncomingRequest } from '../../core/exchange/incoming-request.ts'
import { unguardHeaders } from '../../core/http/headers.ts'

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
