import type { Exchange } from '../exchange/exchange.ts'
import { RequestHandler } from '../handlers/request-handler.ts'
import type { UrlParts } from '../http/url.ts'
import type { JournalLimits } from '../journal/journal.ts'
import type { PathPattern } from '../routing/path-pattern.ts'
import { handlersOf } from '../scope/handler-set.ts'
import { Scope } from '../scope/scope.ts'
import { Emitter } from './events.ts'
import { pinOf, type Pin } from './pin.ts'
import type { Strategy } from './strategy.ts'

/** A mock's options, with their defaults filled in. */
export interface Settings {
  readonly onUnhandledRequest: Strategy
  readonly cookies: boolean
  /** `baseUrl` as path patterns take it: `https://api.test/v1/*`. */
  readonly base: string | undefined
  readonly latency: number | 'real' | undefined
  /** Undefined when no journal is kept. */
  readonly journal: Required<JournalLimits> | undefined
  /** Whether `only` and `except` let the mock see a URL. `alias` is another spelling of that URL. */
  readonly covers: (url: UrlParts, alias?: UrlParts) => boolean
  /** The patterns of the option `only`, for a transport that must filter requests by itself. */
  readonly only: readonly PathPattern[] | undefined
}

/** What a worker prints to the console about a mocked request. */
export interface MockedRequest {
  readonly handler: RequestHandler
  readonly request: Request
  readonly response: Response
  readonly parsedResult: unknown
}

/** The state behind the public methods of a server or worker. */
export interface Mock {
  readonly events: Emitter
  /** The scope of the code that is running now. */
  scope(): Scope
  settings: Settings
  /** Resolves once the requests that clients have made so far have reached the handlers. */
  arrivals?: (() => Promise<void>) | undefined
  /** How long a test that drives its app from outside may take between two requests, in milliseconds. */
  patience?: number
  /**
   * Runs a callback, and all that it starts, in a scope. Only a runtime with async context has
   * this.
   */
  runIn?: <Result>(scope: Scope, callback: () => Result) => Result
  /** Whether the mock has ever been started, by `listen()`, `start()` or an integration. */
  hasStarted?: boolean
  onMocked?: ((mocked: MockedRequest) => void) | undefined
  /** May replace each mocked response, before listeners, the journal or the client see it. */
  readonly amend?: (response: Response, exchange: Exchange) => Response
  /**
   * Whether a request that passes to this URL meets the handlers again, as in a dev server. Such a
   * request must keep the mark of `bypass()`.
   */
  readonly comesBack?: (url: UrlParts) => boolean
  /** Callbacks that a worker's `stop()` runs. As in msw 2, a server's `close()` does not run them. */
  readonly whenStopped: Set<() => void>
  /**
   * The status text of the 500 that follows a throw. msw has one text in Node and another in a
   * page.
   */
  crashStatusText?: string
  /** Set on the view that `pinned()` gives. */
  readonly pin?: Pin
}

/** The handlers of a mock that might match a URL, in the order in which to try them. */
export function candidatesFor(mock: Mock, address: string): RequestHandler[] {
  const { stack } = mock.pin ?? handlersOf(mock.scope())
  return stack.candidates(address, mock.settings.base)
}

/** A view of a mock that keeps its present scope and handlers, whatever the test does next. */
export function pinned(mock: Mock): Mock {
  const scope = mock.scope()
  return { ...mock, scope: () => scope, pin: pinOf(scope) }
}
