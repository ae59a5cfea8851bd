import { checkHandlers } from '../../core/handlers/any-handler.ts'
import { PositionalEmitter, type EventMap, type LegacyEvents } from './events.ts'
import type { RequestHandler } from './request-handler.ts'

/** The base on which msw 1's add-ons build a mock of their own, together with `handleRequest`. */
export abstract class SetupApi<Events extends EventMap> {
  protected initialHandlers: ReadonlyArray<RequestHandler>
  protected currentHandlers: RequestHandler[]
  protected readonly emitter: PositionalEmitter<Events> = new PositionalEmitter()
  protected readonly publicEmitter: PositionalEmitter<Events> = this.emitter
  readonly events: LegacyEvents<Events> = this.emitter

  constructor(...handlers: RequestHandler[]) {
    checkHandlers(new.target.name, handlers)
    this.initialHandlers = Object.freeze([...handlers])
    this.currentHandlers = [...handlers]
  }

  use(...handlers: RequestHandler[]): void {
    checkHandlers('use', handlers)
    this.currentHandlers.unshift(...handlers)
  }

  restoreHandlers(): void {
    for (const handler of this.currentHandlers) handler.markAsSkipped(false)
  }

  resetHandlers(...handlers: RequestHandler[]): void {
    checkHandlers('resetHandlers', handlers)
    this.currentHandlers = [...(handlers.length > 0 ? handlers : this.initialHandlers)]
  }

  listHandlers(): ReadonlyArray<RequestHandler> {
    return Object.freeze([...this.currentHandlers])
  }

  abstract printHandlers(): void

  protected dispose(): void {
    this.emitter.removeAllListeners()
  }
}
