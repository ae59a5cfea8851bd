import type { LifeCycleEvents } from '../core/dispatch/events.ts'
import type { AnyHandler, HandlerLike } from '../core/handlers/any-handler.ts'
import type { MockApi } from '../core/mock/mock-api.ts'

/**
 * A mock's methods on a prototype, where a subclass can override them. Its declaration has nothing
 * private, because projects use its subclasses as the types of `setupServer()` and `setupWorker()`.
 */
export abstract class MockClass<Inner extends MockApi & { readonly readyState: 0 | 1 }> {
  /** @internal */
  protected readonly inner: Inner
  readonly events: LifeCycleEvents

  constructor(inner: Inner) {
    this.inner = inner
    this.events = inner.events
  }

  get readyState(): 0 | 1 {
    return this.inner.readyState
  }

  use(...handlers: HandlerLike[]): void {
    this.inner.use(...handlers)
  }

  resetHandlers(...handlers: HandlerLike[]): void {
    this.inner.resetHandlers(...handlers)
  }

  restoreHandlers(): void {
    this.inner.restoreHandlers()
  }

  listHandlers(): ReadonlyArray<AnyHandler> {
    return this.inner.listHandlers()
  }
}
