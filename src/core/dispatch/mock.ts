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
  /** Whether a URL is mocked at all. `alias` is another spelling of it. */
  readonly covers: (url: UrlParts, alias?: UrlParts) => boolean
  /** For a transport that must decide by itself what to leave alone. */
  readonly only: readonly PathPattern[] | undefined
}

/** What a worker prints to the console about a mocked request. */
export interface MockedRequest {
  readonly handler: RequestHandler
  readonly request: Request
  readonly response: Response
  readonly parsedResult: unknown
}

/** The inside of a server or worker. */
export interface Mock {
  readonly events: Emitter
  /** The scope of the code that is running now. */
  scope(): Scope
  settings: Settings
  /** Resolves once the requests that clients have made so far have reached the handlers. */
  arrivals?: (() => Promise<void>) | undefined
  /** How long a test that drives its app from outside may take between two requests, in milliseconds. */
  patience?: number
  /** Makes a scope hold for a callback and all that it starts, where the runtime can follow code. */
  runIn?: <Result>(scope: Scope, callback: () => Result) => Result
  /** Whether it has ever been given requests to answer. */
  hasStarted?: boolean
  onMocked?: ((mocked: MockedRequest) => void) | undefined
  /** Has the last word on each response, before anything has seen it. */
  readonly amend?: (response: Response, exchange: Exchange) => Response
  /** Whether a request to this URL comes back to the handlers, so that `bypass()` must stay marked. */
  readonly comesBack?: (url: UrlParts) => boolean
  /** Called by a worker's `stop()`. As in msw 2, a server's `close()` does not call them. */
  readonly whenStopped: Set<() => void>
  /** For the 500 that follows a throw. msw words it differently in a page. */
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
