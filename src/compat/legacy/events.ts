import type { Any, MaybePromise } from '../../core/base/types.ts'
import type { LifeCycleEvents } from '../../core/dispatch/events.ts'
import type { MockedRequest } from './mocked-request.ts'
import { toMockedRequest } from './request-bridge.ts'

export interface LifeCycleEventsMap<ResponseType> {
  'request:start': [request: MockedRequest]
  'request:match': [request: MockedRequest]
  'request:unhandled': [request: MockedRequest]
  'request:end': [request: MockedRequest]
  'response:mocked': [response: ResponseType, requestId: string]
  'response:bypass': [response: ResponseType, requestId: string]
  unhandledException: [error: Error, request: MockedRequest]
  [name: string]: unknown[]
}

export type EventMap = Record<string, unknown[]>

export interface LegacyEvents<Events extends EventMap> {
  on<Name extends keyof Events>(name: Name, listener: (...args: Events[Name]) => unknown): this
  removeListener<Name extends keyof Events>(
    name: Name,
    listener: (...args: Events[Name]) => unknown,
  ): this
  removeAllListeners(name?: keyof Events): this
}

/** Calls listeners with positional arguments. */
export class PositionalEmitter<Events extends EventMap> implements LegacyEvents<Events> {
  /** Replaced, never changed, so that listeners may come and go during an `emit`. */
  #subscriptions: ReadonlyArray<{ name: keyof Events; listener: (...args: Any) => unknown }> = []

  on<Name extends keyof Events>(name: Name, listener: (...args: Events[Name]) => unknown): this {
    this.#subscriptions = [...this.#subscriptions, { name, listener }]
    return this
  }

  removeListener<Name extends keyof Events>(
    name: Name,
    listener: (...args: Events[Name]) => unknown,
  ): this {
    this.#subscriptions = this.#subscriptions.filter(
      (it) => it.name !== name || it.listener !== listener,
    )
    return this
  }

  removeAllListeners(name?: keyof Events): this {
    this.#subscriptions = this.#subscriptions.filter((it) => name !== undefined && it.name !== name)
    return this
  }

  emit<Name extends keyof Events>(name: Name, ...args: Events[Name]): boolean {
    const subscriptions = this.#subscriptions.filter((it) => it.name === name)
    for (const { listener } of subscriptions) listener(...args)
    return subscriptions.length > 0
  }
}

interface StandardEvent {
  request: Request
  requestId: string
  response?: Response
  error?: Error
}

type HttpEventName =
  | `request:${'start' | 'match' | 'unhandled' | 'end'}`
  | `response:${'mocked' | 'bypass'}`
  | 'unhandledException'

type Listener = (...args: unknown[]) => unknown

/** Shows a mock's events as msw 1 did. A request is converted only if someone listens. */
export function adaptEvents<ResponseType>(
  events: LifeCycleEvents,
  convertResponse: (response: Response) => MaybePromise<ResponseType>,
): LegacyEvents<LifeCycleEventsMap<ResponseType>> {
  const adapters = new WeakMap<Listener, (event: StandardEvent) => void>()

  function adapt(listener: Listener): (event: StandardEvent) => void {
    const adapter = adapters.get(listener) ?? ((event): void => relay(event, listener))
    adapters.set(listener, adapter)
    return adapter
  }

  function relay(event: StandardEvent, listener: Listener): void {
    const { requestId, response } = event
    // A response waits for its request too, so that listeners are called in order.
    whenReady(toMockedRequest(event.request, requestId), (request) => {
      if (response) whenReady(convertResponse(response), (it) => listener(it, request.id))
      else if ('error' in event) listener(event.error, request)
      else listener(request)
    })
  }

  const adapted: LegacyEvents<Any> = {
    on(name, listener) {
      events.on(name as HttpEventName, adapt(listener))
      return adapted
    },
    removeListener(name, listener) {
      events.removeListener(name as HttpEventName, adapt(listener))
      return adapted
    },
    removeAllListeners(name) {
      events.removeAllListeners(name as HttpEventName | undefined)
      return adapted
    },
  }
  return adapted
}

function whenReady<Value>(value: MaybePromise<Value>, use: (value: Value) => unknown): void {
  if (!('then' in Object(value))) return void use(value as Value)
  // An upload that broke off leaves no request to show. A listener's own error is left to surface.
  void Promise.resolve(value).then(use, () => {})
}
