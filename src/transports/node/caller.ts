import type { Network } from '../../core/network.ts'
import { builtin } from './builtins.ts'

/**
 * Call it where a client makes a request, and keep the result until that request has crossed its
 * connection. By then the async context could be another caller's, and the server closed.
 */
export type CaptureCaller = () => Network

/** A transport whose requests reach the handlers some time after they are made. */
export type ConnectionTransport = (captureCaller: CaptureCaller) => () => void

/** A network that runs in the present async context, whenever it is called. */
export function inThisContext(network: Network): Network {
  const context = new (builtin('async_hooks').AsyncResource)('standin')
  return (request) => context.runInAsyncScope(network, undefined, request)
}
