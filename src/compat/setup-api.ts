import type { AnyHandler, HandlerLike } from '../core/handlers/any-handler.ts'
import { AddOnEmitter, type EventMap } from './add-on-emitter.ts'
import { HandlersController } from './handlers-controller.ts'

/** The base of an add-on that catches requests by itself and passes them to `handleRequest()`. */
export abstract class SetupApi<Events extends EventMap> {
  protected handlersController: HandlersController
  protected emitter: AddOnEmitter<Events> = new AddOnEmitter()
  protected publicEmitter: AddOnEmitter<Events> = this.emitter
  /** What `dispose()` calls. */
  protected subscriptions: Array<() => unknown> = [() => this.emitter.removeAllListeners()]
  readonly events: Pick<AddOnEmitter<Events>, 'on' | 'removeListener' | 'removeAllListeners'> =
    this.emitter

  constructor(...initialHandlers: HandlerLike[]) {
    this.handlersController = new HandlersController(initialHandlers)
  }

  use(...handlers: HandlerLike[]): void {
    this.handlersController.use(handlers)
  }

  resetHandlers(...handlers: HandlerLike[]): void {
    this.handlersController.reset(handlers)
  }

  restoreHandlers(): void {
    this.handlersController.restore()
  }

  listHandlers(): ReadonlyArray<AnyHandler> {
    return Object.freeze(this.handlersController.listHandlers())
  }

  dispose(): void {
    for (const unsubscribe of this.subscriptions.splice(0)) unsubscribe()
    void this.handlersController.dispose()
  }
}
