import type { Exchange } from '../exchange.ts'
import type { Path } from '../routing/path-params.ts'
import type { RouteKey } from '../routing/route-key.ts'
import type { Usage } from './usage.ts'

/** A handler that matched. With no response, the next handler is tried. */
export interface Attempt {
  readonly response?: Response | undefined
  readonly parsedResult?: unknown
  /** What the client is told, where the response is a network error. */
  readonly cause?: Error | undefined
  /** For the response's cookies that name no path, in place of the request's directory. */
  readonly defaultCookiePath?: string | undefined
}

/**
 * A built-in handler as data. With it the scope can index the handler and match it without
 * building a `Request`. Subclasses and foreign handlers have none, and are asked through `run()`.
 */
export interface Route {
  /** Undefined when any URL might match. */
  keys(): readonly RouteKey[] | undefined
  /** Gives undefined, at once where it can, if the request is not this handler's. */
  attempt(exchange: Exchange, usage: Usage): Promise<Attempt | undefined> | undefined
  /** Called by `reset()`, for data that is kept outside the scope. */
  readonly forget?: (() => void) | undefined
  /** Called in place of the handler's `log`, where that takes other arguments. */
  log?(mocked: { request: Request; response: Response; parsedResult: unknown }): Promise<void>
  /** The URL of a handler that is told from its neighbours by more than method and path. */
  readonly endpoint?: Path
  /** Describes an unhandled request in the terms of this handler's protocol, if it speaks it. */
  readonly explainMiss?: (exchange: Exchange) => Promise<MissExplanation | undefined>
}

export interface MissExplanation {
  /** What the request asked for, such as `query GetUser`. */
  readonly subject: string
  readonly advice: string
  /** How it differs from what a handler takes, the URL aside. Undefined if they are unrelated. */
  compare?(handler: { readonly info: object }): Difference[] | undefined
}

/** One way in which a request is not what a handler takes. */
export interface Difference {
  readonly text: string
  /** 1 for a slip of the pen, and 2 for another method or origin. */
  readonly distance: number
}

// Registered, so that the ESM and CommonJS builds index each other's handlers.
export const ROUTE: unique symbol = Symbol.for('standin.route')

/** Carries the scope's `Usage` through a subclass's `run()`, inside the resolution context. */
export const USAGE: unique symbol = Symbol.for('standin.usage')

export function routeOf(handler: object): Route | undefined {
  return (handler as { [ROUTE]?: Route })[ROUTE]
}
