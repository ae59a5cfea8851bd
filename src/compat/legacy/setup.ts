import type { MaybePromise } from '../../core/base/types.ts'
import type { UnhandledRequestCallback } from '../../core/dispatch/strategy.ts'
import type { MockApi } from '../../core/mock/mock-api.ts'
import { adaptEvents, type LegacyEvents, type LifeCycleEventsMap } from './events.ts'
import { printHandlers } from './print-handlers.ts'
import { toMockedRequest } from './request-bridge.ts'
import type { RequestHandler } from './request-handler.ts'
import { toIsomorphicResponse, type IsomorphicResponse } from './response-bridge.ts'
import { chooseStrategy, type SharedOptions } from './unhandled.ts'

export type ServerLifecycleEventsMap = LifeCycleEventsMap<IsomorphicResponse>

/** A mock's options, with msw 1's `onUnhandledRequest`. */
export type LegacyOptions<Options> = Omit<Options, 'onUnhandledRequest' | 'onUnhandledFrame'> &
  SharedOptions

/** A server or worker, with msw 1's events and `printHandlers`. */
export type LegacyMock<Mock, ResponseType> = Omit<
  Mock,
  'events' | 'listHandlers' | 'listen' | 'start'
> & {
  readonly events: LegacyEvents<LifeCycleEventsMap<ResponseType>>
  /** The handlers, in the order in which they are tried. Those of the current API are listed too. */
  listHandlers(): ReadonlyArray<RequestHandler>
  printHandlers(): void
}

interface Server extends MockApi {
  listen(options?: object): void
  close(): void
}

interface Worker extends MockApi {
  start(options?: object): Promise<ServiceWorkerRegistration | undefined>
}

export function adaptServer(server: Server): PropertyDescriptorMap {
  return adaptMock(server, toIsomorphicResponse, {
    listen(options?: SharedOptions): void {
      // msw 1 lets a set-up file and a test both call it.
      server.close()
      server.listen(adaptOptions(options))
    },
  })
}

export function adaptWorker(worker: Worker): PropertyDescriptorMap {
  return adaptMock(worker, (response) => response, {
    start: (options?: SharedOptions) => worker.start(adaptOptions(options)),
  })
}

/** Gives descriptors, so that a getter such as `readyState` stays live. */
function adaptMock<ResponseType>(
  mock: MockApi,
  convertResponse: (response: Response) => MaybePromise<ResponseType>,
  overrides: object,
): PropertyDescriptorMap {
  return {
    ...Object.getOwnPropertyDescriptors(mock),
    ...Object.getOwnPropertyDescriptors({
      ...overrides,
      events: adaptEvents(mock.events, convertResponse),
      printHandlers: () => printHandlers(mock.listHandlers()),
    }),
  }
}

function adaptOptions(options: SharedOptions | undefined): object | undefined {
  const callback = options?.onUnhandledRequest
  if (typeof callback !== 'function') return options
  const onUnhandledRequest: UnhandledRequestCallback = async (request, print) => {
    const strategy = await chooseStrategy(callback, await toMockedRequest(request))
    if (strategy === 'warn') print.warning()
    if (strategy === 'error') print.error()
  }
  return { ...options, onUnhandledRequest }
}
