import type { Mock } from '../core/dispatch/mock.ts'
import type { AnyHandler, HandlerLike } from '../core/handlers/any-handler.ts'
import { createMock } from '../core/mock/create-mock.ts'
import { createMockApi, type MockApi } from '../core/mock/mock-api.ts'
import { handlersOf } from '../core/scope/handler-set.ts'

/** A scope's handlers, behind the method names that msw's classes use. */
export class HandlersController {
  /** @internal */
  readonly mock: Mock
  readonly #api: MockApi

  constructor(initialHandlers: readonly HandlerLike[]) {
    this.mock = createMock(new.target.name, initialHandlers)
    this.#api = createMockApi(this.mock)
  }

  currentHandlers(): AnyHandler[] {
    return handlersOf(this.mock.scope()).list()
  }

  listHandlers(): AnyHandler[] {
    return [...this.#api.listHandlers()]
  }

  getHandlersByKind(kind: AnyHandler['kind']): AnyHandler[] {
    return this.currentHandlers().filter((handler) => handler.kind === kind)
  }

  use(handlers: readonly HandlerLike[]): void {
    this.#api.use(...handlers)
  }

  reset(handlers: readonly HandlerLike[]): void {
    this.#api.resetHandlers(...handlers)
  }

  restore(): void {
    this.#api.restoreHandlers()
  }

  dispose(): Promise<void> {
    return handlersOf(this.mock.scope()).dispose()
  }
}
