import { warn } from '../base/log.ts'
import type { RequestHandler } from '../handlers/request-handler.ts'

interface RequestEvent {
  request: Request
  requestId: string
}

interface ResponseEvent extends RequestEvent {
  /** A copy, which a listener may read or leave unread. The client gets a response of its own. */
  response: Response
}

interface ConnectionEvent {
  url: URL
  protocols: string | string[] | undefined
}

export type LifeCycleEventsMap = {
  'request:start': [event: RequestEvent]
  'request:match': [event: RequestEvent & { handler: RequestHandler }]
  'request:unhandled': [event: RequestEvent]
  'request:end': [event: RequestEvent]
  'response:mocked': [event: ResponseEvent]
  'response:bypass': [event: ResponseEvent]
  /** For a WebSocket connection, `request` is its handshake. */
  unhandledException: [event: RequestEvent & Partial<ConnectionEvent> & { error: Error }]
  /** msw 2's name for `websocket:connection`. */
  connection: [event: ConnectionEvent]
  'websocket:connection': [event: ConnectionEvent]
  'graphql:subscription': [
    event: {
      operationName: string
      query: string
      variables: Record<string, unknown>
      request: Request
    },
  ]
  'websocket:error': [event: ConnectionEvent & { error: unknown }]
}

export type EventName = keyof LifeCycleEventsMap

const EVENT_NAMES: readonly string[] = [
  'request:start',
  'request:match',
  'request:unhandled',
  'request:end',
  'response:mocked',
  'response:bypass',
  'unhandledException',
  'connection',
  'websocket:connection',
  'websocket:error',
  'graphql:subscription',
  '*',
] satisfies (EventName | '*')[]

/** `'*'` stands for every event. */
type EventOf<Name extends EventName | '*'> = Name extends EventName
  ? LifeCycleEventsMap[Name][0] & { type: Name }
  : { [Each in EventName]: LifeCycleEventsMap[Each][0] & { type: Each } }[EventName]

export interface LifeCycleEvents {
  /** Calls a listener for each event of a name, or for every event with `'*'`. */
  on<Name extends EventName | '*'>(
    name: Name,
    listener: (event: EventOf<Name>) => unknown,
    options?: { once?: boolean; signal?: AbortSignal },
  ): this
  /** Undoes `on()`. */
  removeListener<Name extends EventName | '*'>(
    name: Name,
    listener: (event: EventOf<Name>) => unknown,
  ): void
  /** Removes the listeners of one event, or of all. */
  removeAllListeners(name?: EventName | '*'): void
}

interface Subscription {
  readonly name: string
  readonly listener: (event: never) => unknown
  readonly once: boolean | undefined
}

export class Emitter implements LifeCycleEvents {
  /** The array is replaced and never changed, so that listeners may come and go during an `emit`. */
  #subscriptions: readonly Subscription[] = []

  on(
    name: string,
    listener: Subscription['listener'],
    options?: { once?: boolean; signal?: AbortSignal },
  ): this {
    // Not an error, because msw takes any name.
    if (!this.knows(name)) warn(`"${name}" is not an event. Use ${EVENT_NAMES.join(', ')}.`)
    if (options?.signal?.aborted) return this
    const subscription = { name, listener, once: options?.once }
    this.#subscriptions = [...this.#subscriptions, subscription]
    options?.signal?.addEventListener('abort', () => this.#remove((it) => it === subscription))
    return this
  }

  removeListener(name: string, listener: Subscription['listener']): void {
    this.#remove((it) => it.name === name && it.listener === listener)
  }

  removeAllListeners(name?: string): void {
    this.#remove((it) => name === undefined || it.name === name)
  }

  /** Lets callers skip building an event that nobody would get. */
  has(name: EventName): boolean {
    return this.#subscriptions.some((it) => it.name === name || it.name === '*')
  }

  /** Each listener gets an event of its own, so that each may read the request's body. */
  emit<Name extends EventName>(name: Name, createEvent: () => LifeCycleEventsMap[Name][0]): void {
    for (const subscription of this.#subscriptions) {
      if (subscription.name !== name && subscription.name !== '*') continue
      if (subscription.once) this.#remove((it) => it === subscription)
      try {
        subscription.listener({ type: name, ...createEvent() } as never)
      } catch (error) {
        // Before the verdict, a listener's error stops the request. After it, an unhandled rejection fails the test.
        if (/start|match|:unhandled/.test(name)) throw error
        void Promise.reject(error)
      }
    }
  }

  protected knows(name: string): boolean {
    return EVENT_NAMES.includes(name)
  }

  #remove(isRemoved: (subscription: Subscription) => boolean): void {
    this.#subscriptions = this.#subscriptions.filter((it) => !isRemoved(it))
  }
}
