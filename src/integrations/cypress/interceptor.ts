import type { AnyHandler } from '../../core/handlers/any-handler.ts'
import { entryOf } from '../../core/journal/entry-view.ts'
import type { Mock, MockApi } from '../../core/mock.ts'
import { passthrough } from '../../core/passthrough.ts'
import type { Any } from '../../core/types.ts'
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

export interface Patience {
  /** For the request to be made, in milliseconds. */
  readonly request: number
  /** For its response, after that. */
  readonly response: number
}

/** One route of a test, through all its definitions. An alias stands for one. */
export class Interceptor {
  readonly #declare: Declare
  readonly #mocks: InterceptorMocks
  /** It answers nothing, and so marks the route's requests in the journal whoever answers them. */
  readonly #marker: AnyHandler
  #answerer: AnyHandler | undefined
  readonly stop: () => void

  constructor(declare: Declare, mocks: InterceptorMocks) {
    this.#declare = declare
    this.#mocks = mocks
    this.#marker = declare(() => {})
    const { journal } = mocks.inside.scope()
    // At once, so that the bodies are there by the time the app has shown the response.
    this.stop = journal.subscribe(() => {
      for (const it of journal.recordings) {
        if (it.isComplete && it.handlers.includes(this.#marker)) void completeCall(entryOf(it))
      }
    })
  }

  /** Replaces the last definition. With no resolver it only spies. */
  define(resolver: Resolver | undefined): void {
    const { api, inside, beneath } = this.#mocks
    const answerer = resolver && this.#declare(resolver)
    if (this.#answerer) inside.scope().remove(this.#answerer)
    this.#answerer = answerer
    if (answerer) api.use(answerer)
    else beneath.use(this.#declare(passthrough))
    api.use(this.#marker)
  }

  calls(): InterceptedCall[] {
    return this.#mocks.api.requests(this.#marker).map(callOf)
  }

  /** The oldest call that no earlier wait has been given, once it is complete. */
  async next(patience: Patience): Promise<InterceptedCall> {
    const { api } = this.#mocks
    const entry = await api
      .waitForRequest(this.#marker, { timeout: patience.request })
      .catch((error: unknown) => {
        if (!patience.response || this.calls().every((call) => call.complete)) throw error
        return api.waitForRequest(this.#marker, { timeout: patience.response })
      })
    return completeCall(entry)
  }
}
