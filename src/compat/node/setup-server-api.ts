import { StandinError } from '../../core/base/errors.ts'
import { checkOptions } from '../../core/base/option-check.ts'
import type { HandlerLike } from '../../core/handlers/any-handler.ts'
import { createMock } from '../../core/mock/create-mock.ts'
import { SHARED_OPTION_RULES } from '../../core/mock/options.ts'
import { createBoundary, type Boundary } from '../../transports/node/boundary.ts'
import type { ListenOptions } from '../../transports/node/setup-server.ts'
import { HandlersController } from '../handlers-controller.ts'
import { MockClass } from '../mock-class.ts'
import { createNetwork, type Network } from '../network.ts'
import { interceptorSource, type Interceptor } from './interceptor-source.ts'

/** Handlers whose changes can be kept inside a boundary. */
export class AsyncHandlersController extends HandlersController {
  readonly #boundary = createBoundary(this.mock)

  boundary<Args extends unknown[], Result>(
    callback: (...args: Args) => Result,
  ): (...args: Args) => Result {
    return this.#boundary(callback)
  }
}

/** A server that takes its traffic from interceptors of `@mswjs/interceptors`. */
export class SetupServerCommonApi extends MockClass<Network> {
  constructor(
    interceptors: readonly Interceptor[],
    handlers: readonly HandlerLike[] | HandlersController,
  ) {
    const sources = [interceptorSource(interceptors)]
    super(createNetwork(createMock('setupServer', []), { sources }))
    this.inner.configure({ handlers })
  }

  listen(options: ListenOptions = {}): void {
    if (this.readyState === 1) {
      throw new StandinError(
        'ERR_STANDIN_ALREADY_LISTENING',
        'This server is already listening. Call close() before calling listen() again.',
      )
    }
    checkOptions('listen()', options, SHARED_OPTION_RULES)
    // The options of an earlier listen() must not linger.
    const blank = Object.keys(SHARED_OPTION_RULES).map((name) => [name, undefined])
    this.inner.configure({ ...Object.fromEntries(blank), ...options })
    void this.inner.enable()
  }

  close(): void {
    void this.inner.disable()
  }
}

/** `SetupServerCommonApi` with `boundary`. */
export class SetupServerApi extends SetupServerCommonApi {
  boundary: Boundary

  constructor(handlers: readonly HandlerLike[], interceptors: readonly Interceptor[]) {
    const controller = new AsyncHandlersController(handlers)
    super(interceptors, controller)
    this.boundary = (callback) => controller.boundary(callback)
  }
}
