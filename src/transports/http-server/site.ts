import type { Mock } from '../../core/dispatch/mock.ts'
import type { Access } from './access.ts'

/** What all requests to one port share. `standin serve` and `server.serve()` each make one. */
export interface Site {
  readonly mock: Mock
  readonly access: Access
  /** Where a request goes that the mocks do not answer. Without one it gets a 404. */
  readonly proxy: Upstream | undefined
  /** Ends the 404 of a site with no proxy. */
  readonly noProxyAdvice: string
  /** Hears of each request that fails `verify()`. */
  onFailure?(message: string): void
  startLog?(method: string, url: URL): Log
  /** Wraps the handlers' work on a request. */
  aroundHandlers?<Result>(detour: Detour, work: () => Result): Result
}

export interface Upstream {
  readonly origin: string
  /** Sends a request in the client's place, and records it. It rejects if no answer comes. */
  record?: ((request: Request) => Promise<Response | Refusal>) | undefined
}

/** Why the server answers by itself. */
export interface Refusal {
  readonly status: number
  readonly reason: string
}

export interface Log {
  /** `status` is undefined if the client got none. Only the first call counts. */
  write(status: number | undefined, note: string): void
}

export interface Detour {
  /** Whether this server stands in for an origin. */
  standsFor(origin: string): boolean
  /** Where it listens. */
  readonly local: string
}
