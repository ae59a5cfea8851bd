import { CookieJar } from './cookies/cookie-jar.ts'
import { Emitter, type LifeCycleEvents } from './events.ts'
import { HandlerStack } from './handler-stack.ts'
import { checkHandlers, type AnyHandler, type HandlerLike } from './handlers/any-handler.ts'
import type { RequestHandler } from './handlers/request-handler.ts'
import { Scope } from './scope.ts'
import { toSettings, type Settings } from './settings.ts'

/** What every server and worker can do. */
export interface MockApi {
  /** Puts handlers in front of the current ones. */
  use(...handlers: HandlerLike[]): void
  /** Removes what `use()` added. Handlers given here replace the initial ones. */
  resetHandlers(...handlers: HandlerLike[]): void
  /** Lets used `once` handlers answer again. */
  restoreHandlers(): void
  /** The handlers, in the order in which they are tried. */
  listHandlers(): ReadonlyArray<AnyHandler>
  readonly events: LifeCycleEvents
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
  onMocked?: ((mocked: MockedRequest) => void) | undefined
}

export function createMock(
  caller: string,
  handlers: readonly HandlerLike[],
  jar: CookieJar = new CookieJar(),
): Mock {
  checkHandlers(caller, handlers)
  const scope = new Scope(new HandlerStack(handlers), jar)
  return { events: new Emitter(), scope: () => scope, settings: toSettings() }
}

/** The methods are closures, so they work when taken off the object. */
export function createMockApi(mock: Mock, onHandlersChanged?: () => void): MockApi {
  return {
    use(...handlers: HandlerLike[]): void {
      checkHandlers('use', handlers)
      mock.scope().use(handlers)
      onHandlersChanged?.()
    },
    resetHandlers(...handlers: HandlerLike[]): void {
      checkHandlers('resetHandlers', handlers)
      mock.scope().resetHandlers(handlers)
      onHandlersChanged?.()
    },
    restoreHandlers: () => mock.scope().restoreHandlers(),
    listHandlers: () => Object.freeze(mock.scope().handlers.list()),
    events: mock.events,
  }
}
