import { CookieJar } from './cookies/cookie-jar.ts'
import { describeValue } from './errors.ts'
import { Emitter, type LifeCycleEvents } from './events.ts'
import { throwForFailures } from './failures.ts'
import { HandlerStack } from './handler-stack.ts'
import { describeHandler, type AnyHandler } from './handlers/any-handler.ts'
import {
  toHandlers,
  toSpreadHandlers,
  type HandlerArgument,
  type HandlerList,
} from './handlers/handler-list.ts'
import type { RequestHandler } from './handlers/request-handler.ts'
import type { JournalEntry } from './journal/journal-entry.ts'
import {
  findRequests,
  idle,
  waitForRequest,
  type RequestQueryOptions,
  type WaitOptions,
} from './journal/queries.ts'
import type { RequestFilter } from './journal/request-filter.ts'
import { checkOptions, invalidOption, ofType } from './option-check.ts'
import { tagOf } from './responses/body.ts'
import { Scope } from './scope.ts'
import { toSettings, type Settings } from './settings.ts'
import type { Any } from './types.ts'

export interface VerifyOptions {
  /** Also throws for handlers that no request has matched. */
  unused?: boolean
}

/** What every server and worker can do. */
export interface MockApi {
  // `Parameters` reads a method's last signature, so each that msw has too ends with msw's.
  /** Puts handlers in front of the current ones. */
  use(...handlers: HandlerArgument[]): void
  use(...handlers: AnyHandler[]): void
  /** Removes what `use()` added. Handlers given here replace the initial ones. */
  resetHandlers(...handlers: HandlerArgument[]): void
  resetHandlers(...handlers: AnyHandler[]): void
  /** Lets used `once` handlers answer again. */
  restoreHandlers(): void
  /**
   * Has the last word on which handlers are tried: `edit` is given them now and whenever they
   * change, and returns those to try instead. The returned function takes it off, and so do
   * `resetHandlers()` and `reset()` unless `persist` is set.
   */
  override(
    edit: (handlers: AnyHandler[]) => HandlerList,
    options?: { persist?: boolean },
  ): () => void
  /** The handlers, in the order in which they are tried. */
  listHandlers(): ReadonlyArray<AnyHandler>
  readonly events: LifeCycleEvents

  /** The requests so far, oldest first. */
  requests(filter?: RequestFilter, options?: RequestQueryOptions): JournalEntry[]
  /** The oldest complete request that matches, and that no earlier wait has been given. */
  waitForRequest(
    filter?: RequestFilter,
    options?: RequestQueryOptions & WaitOptions,
  ): Promise<JournalEntry>
  /** Resolves once no request is in flight. */
  idle(options?: WaitOptions): Promise<void>
  /** Throws if a request went unhandled or a resolver threw, even if the app caught the error. */
  verify(options?: VerifyOptions): void
  /** Goes back to the start: handlers, scenario, journal, cookies and stored data. Aborts what is pending. */
  reset(): void

  /** Names sets of handlers. */
  scenarios(definitions: Readonly<Record<string, HandlerList>>): void
  /** The names of the scenarios. */
  scenarios(): string[]
  /** Lays a scenario over the default handlers, in place of any other. `null` takes it off. */
  scenario(name: string | null | undefined): void
  /** The name of the current scenario. */
  scenario(): string | undefined
}

/** A mocked request, for whoever prints it. */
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
  onMocked?: ((mocked: MockedRequest) => void) | undefined
  /** Called by a worker's `stop()`. As in msw 2, a server's `close()` leaves them. */
  readonly whenStopped: Set<() => void>
  /** For the 500 that follows a throw. msw words it differently in a page. */
  crashStatusText?: string
}

export function createMock(
  caller: string,
  handlers: readonly HandlerArgument[],
  jar: CookieJar = new CookieJar(),
): Mock {
  const scope = new Scope(new HandlerStack(toSpreadHandlers(caller, handlers)), jar)
  return {
    events: new Emitter(),
    scope: () => scope,
    settings: toSettings(),
    whenStopped: new Set(),
  }
}

/** The methods are closures, so they work when taken off the object. */
export function createMockApi(mock: Mock, onHandlersChanged?: () => void): MockApi {
  return {
    use(...handlers: HandlerArgument[]): void {
      mock.scope().use(toSpreadHandlers('use', handlers))
      onHandlersChanged?.()
    },
    resetHandlers(...handlers: HandlerArgument[]): void {
      mock.scope().resetHandlers(toSpreadHandlers('resetHandlers', handlers))
      onHandlersChanged?.()
    },
    restoreHandlers: () => mock.scope().restoreHandlers(),
    override(edit, options): () => void {
      if (typeof edit !== 'function')
        throw invalidOption(`override() takes a function, but got ${describeValue(edit)}.`)
      checkOptions('override()', options, { persist: ofType('boolean') })
      const undo = mock
        .scope()
        .override((handlers) => toHandlers('override', [edit(handlers)]), options?.persist)
      onHandlersChanged?.()
      return () => {
        undo()
        onHandlersChanged?.()
      }
    },
    listHandlers: () => Object.freeze(mock.scope().handlers.list()),
    events: mock.events,

    requests: (filter, options) => findRequests(mock, filter, options),
    waitForRequest: (filter, options) => waitForRequest(mock, filter, options),
    idle: (options) => idle(mock, options),
    verify(options?: VerifyOptions): void {
      checkOptions('verify()', options, { unused: ofType('boolean') })
      const scope = mock.scope()
      const unused = options?.unused ? scope.unusedHandlers() : []
      throwForFailures([
        ...scope.failures.report(),
        ...unused.map((handler) => ({ message: `${describeHandler(handler)} was never used.` })),
      ])
    },
    reset(): void {
      mock.scope().reset()
      onHandlersChanged?.()
    },

    scenarios(...given: [definitions?: Readonly<Record<string, HandlerList>>]): Any {
      if (given.length === 0) return [...mock.scope().scenarios.keys()]
      const [definitions] = given
      if (tagOf(definitions) !== 'Object') {
        throw invalidOption(
          `scenarios() takes an object such as { outage: handlers }, but got ${describeValue(definitions)}.`,
        )
      }
      mock
        .scope()
        .defineScenarios(
          new Map(
            Object.entries(definitions!).map(([name, list]) => [
              name,
              toHandlers('scenarios', [list]),
            ]),
          ),
        )
      onHandlersChanged?.()
    },
    scenario(...choice: [name?: string | null | undefined]): string | undefined {
      const scope = mock.scope()
      if (choice.length === 0) return scope.scenario
      scope.selectScenario(choice[0] ?? undefined)
      onHandlersChanged?.()
      return undefined
    },
  }
}
