import { ROUTE } from '../base/symbols.ts'
import { Exchange } from '../exchange/exchange.ts'
import type { Path } from '../routing/path-params.ts'
import type { RouteKey } from '../routing/route-key.ts'
import { Usage } from './usage.ts'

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
 * What a scope needs of a built-in handler to index it, and to match it without building a
 * `Request`. A handler with a predicate, a user's subclass and a handler of msw's have no route, and
 * are asked through `run()`.
 */
export interface Route {
  /** Undefined when any URL might match. */
  keys(): readonly RouteKey[] | undefined
  /** Gives undefined if the request does not match. It gives a promise only where it must wait. */
  attempt(exchange: Exchange, usage: Usage): Promise<Attempt | undefined> | undefined
  /** Called by `reset()`, for data that is kept outside the scope. */
  readonly forget?: (() => void) | undefined
  /** Called in place of the handler's `log`, for a handler whose `log` takes other arguments. */
  log?(mocked: { request: Request; response: Response; parsedResult: unknown }): Promise<void>
  /** The URL that several handlers share, such as a GraphQL endpoint, for the report of a miss. */
  readonly endpoint?: Path
  /**
   * Describes an unhandled request in the terms of this handler's protocol. Gives undefined for a
   * request of another protocol.
   */
  readonly explainMiss?: (exchange: Exchange) => Promise<MissExplanation | undefined>
}

export interface MissExplanation {
  /** What the request asked for, such as `query GetUser`. */
  readonly subject: string
  readonly advice: string
  /**
   * How the request differs from what a handler takes, apart from the URL. Undefined for an
   * unrelated handler.
   */
  compare?(handler: { readonly info: object }): Difference[] | undefined
}

/** One way in which a request is not what a handler takes. */
export interface Difference {
  readonly text: string
  /** How far off the request is: for example, 1 for a typo, and 2 for another method or origin. */
  readonly distance: number
}

export function routeOf(handler: object): Route | undefined {
  return (handler as { [ROUTE]?: Route })[ROUTE]
}
