import type { AsyncLocalStorage } from 'node:async_hooks'
import type { dispatch } from '../../core/dispatch/dispatch.ts'
import type { IncomingRequest } from '../../core/exchange/incoming-request.ts'
import type { Verdict } from '../../core/exchange/network.ts'
import { builtin } from './builtins.ts'

/** A `Network`. For what is more than a request, `decide` takes the place of `dispatch`. */
export type Ask = (request: IncomingRequest, decide?: typeof dispatch) => Promise<Verdict>

/** The mocks, as the code that made a request sees them. */
export interface Caller {
  readonly ask: Ask
  /** True only if `ask` is certain to let the request through, so that a client may dial for real. */
  willPass(method: string, url: string): boolean
  /** Fails `verify()`, for a request that got past the handlers. */
  reportEscape(message: string): void
}

export interface CaptureOptions {
  /** The first request meets the handlers of this moment, and not those of when it arrives. */
  readonly pinsHandlers?: boolean
  /** The caller will be used in the present async context, so that need not be captured. */
  readonly staysInContext?: boolean
}

/**
 * Call it where a client makes a request, and keep the result until that request has crossed its
 * connection. By then the async context could be another caller's, and the server closed.
 */
export type CaptureCaller = (options?: CaptureOptions) => Caller

/** A transport whose requests reach the handlers some time after they are made. */
export type ConnectionTransport = (captureCaller: CaptureCaller) => () => void

/** Is given the caller that a request would have, or none if no server listens. */
export type CallerAdapter = (caller: Caller | undefined) => Caller | undefined

let adapters: AsyncLocalStorage<CallerAdapter | undefined> | undefined

/**
 * `fetch` and XHR are built on clients that are intercepted too. With this, the upper client has a
 * say in how the requests that `send` makes are shown to the handlers.
 */
export function sendBeneath<Result>(adapter: CallerAdapter, send: () => Result): Result {
  adapters ??= new (builtin('async_hooks').AsyncLocalStorage)()
  return adapters.run(adapter, send)
}

export function currentAdapter(): CallerAdapter | undefined {
  return adapters?.getStore()
}

/** A caller that acts in the present async context, whenever it is used. */
export function inThisContext({ ask, willPass, reportEscape }: Caller): Caller {
  const capture = (): InstanceType<typeof AsyncResource> => new AsyncResource('standin')
  const { AsyncResource } = builtin('async_hooks')
  // A request that a resolver makes is no part of the call that the resolver answers.
  const context = currentAdapter() ? adapters!.run(undefined, capture) : capture()
  return {
    ask: (request, decide) => context.runInAsyncScope(ask, undefined, request, decide),
    willPass: (method, url) => context.runInAsyncScope(willPass, undefined, method, url),
    reportEscape: (message) => context.runInAsyncScope(reportEscape, undefined, message),
  }
}
