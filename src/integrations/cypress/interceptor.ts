import type { Any } from '../../core/base/types.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import { passthrough } from '../../core/http/passthrough.ts'
import { entryOf, subjectOf } from '../../core/journal/entry-view.ts'
import { journalOf } from '../../core/journal/journal.ts'
import type { MockApi } from '../../core/mock/mock-api.ts'
import { handlersOf } from '../../core/scope/handler-set.ts'
import { callOf, completeCall, type InterceptedCall } from './intercepted-call.ts'

/** In either style. */
export type Resolver = (...args: Any[]) => unknown

/** Makes a handler for one method and path, or for one operation. */
export type Declare = (resolver: Resolver) => AnyHandler

export interface InterceptorMocks {
  readonly api: MockApi
  readonly inside: Mock
  /** Asked after `api`. It lets spied requests out that no handler has answered. */
  readonly beneath: MockApi
}

/** One route of a test, through all its definitions. An alias stands for one. */
export class Interceptor {
  /** Such as `GET /api/books`. */
  readonly route: string
  /** How many calls there were, up to the one that the last wait yielded. */
  awaited = 0
  readonly #declare: Declare
  readonly #mocks: InterceptorMocks
  /** It answers nothing, and so marks the route's requests in the journal whoever answers them. */
  readonly #marker: AnyHandler
  #answerer: AnyHandler | undefined
  readonly #listeners = new Set<() => void>()
  readonly stop: () => void

  constructor(route: string, declare: Declare, mocks: InterceptorMocks) {
    this.route = route
    this.#declare = declare
    this.#mocks = mocks
    this.#marker = declare(() => {})
    const journal = journalOf(mocks.inside.scope())
    // At once, so that the bodies are there by the time the app has shown the response.
    this.stop = journal.subscribe(() => {
      for (const it of journal.recordings) {
        if (!it.isComplete || !it.handlers.includes(this.#marker)) continue
        void completeCall(entryOf(it)).then(() => this.#listeners.forEach((listener) => listener()))
      }
    })
  }

  /** Replaces the last definition. With no resolver it only spies. */
  define(resolver: Resolver | undefined): void {
    const { api, inside, beneath } = this.#mocks
    const answerer = resolver && this.#declare(resolver)
    const handlers = handlersOf(inside.scope())
    if (this.#answerer) handlers.moveTo(handlers.layers.without(this.#answerer))
    this.#answerer = answerer
    if (answerer) api.use(answerer)
    else beneath.use(this.#declare(passthrough))
    api.use(this.#marker)
  }

  calls(): InterceptedCall[] {
    return this.#mocks.api.requests(this.#marker).map(callOf)
  }

  /** Calls back when a call is complete. Returns how to stop. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener)
    return () => void this.#listeners.delete(listener)
  }

  /** Every request of the test, whatever its route, for a message. */
  arrivals(): string[] {
    return journalOf(this.#mocks.inside.scope()).recordings.map(subjectOf)
  }
}
