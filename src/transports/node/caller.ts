import type { IncomingRequest } from '../../core/exchange.ts'
import type { Network, Verdict } from '../../core/network.ts'
import { builtin } from './builtins.ts'

/** Asks the handlers as if from where the client made its request. */
export type Ask = (request: IncomingRequest) => Promise<Verdict>

/**
 * Call it where a client makes a request. By the time the request has crossed a pooled connection,
 * the async context, and with it the scope, could be another caller's.
 */
export function askFromHere(network: Network): Ask {
  const context = new (builtin('async_hooks').AsyncResource)('standin')
  return (request) => context.runInAsyncScope(network, undefined, request)
}
