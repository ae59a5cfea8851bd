import type { dispatch } from '../../core/dispatch.ts'
import type { IncomingRequest } from '../../core/exchange.ts'
import type { Verdict } from '../../core/network.ts'
import { builtin } from './builtins.ts'

/** A `Network`. For what is more than a request, `decide` takes the place of `dispatch`. */
export type Ask = (request: IncomingRequest, decide?: typeof dispatch) => Promise<Verdict>

/**
 * Call it where a client makes a request, and keep the result until that request has crossed its
 * connection. By then the async context could be another caller's, and the server closed.
 */
export type CaptureCaller = () => Ask

/** A transport whose requests reach the handlers some time after they are made. */
export type ConnectionTransport = (captureCaller: CaptureCaller) => () => void

/** A network that runs in the present async context, whenever it is called. */
export function inThisContext(network: Ask): Ask {
  const context = new (builtin('async_hooks').AsyncResource)('standin')
  return (request, decide) => context.runInAsyncScope(network, undefined, request, decide)
}
