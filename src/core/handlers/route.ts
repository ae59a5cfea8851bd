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
 * `Request`. Users' subclasses and msw's own handlers have none, and are asked through `run()`.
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

export function routeOf(handler: object): Route | undefined {
  return (handler as { [ROUTE]?: Route })[ROUTE]
}
