import type { HandlerLike } from '../../core/handlers/any-handler.ts'
import { setupWorker, type SetupWorker } from '../../transports/browser/setup-worker.ts'
import type { StartOptions } from '../../transports/browser/start-options.ts'
import { MockClass } from '../mock-class.ts'

/** `setupWorker()` as a class. */
export class SetupWorkerApi extends MockClass<SetupWorker> {
  constructor(...handlers: HandlerLike[]) {
    super(setupWorker(...handlers))
  }

  start(options?: StartOptions): Promise<ServiceWorkerRegistration | undefined> {
    return this.inner.start(options)
  }

  stop(): Promise<void> {
    return this.inner.stop()
  }
}
