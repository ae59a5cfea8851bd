import { describeValue, StandinError } from '../../../core/base/errors.ts'
import { isRecord } from '../../../core/base/json.ts'
import type { GraphQLErrorEntry, GraphQLQuery, GraphQLVariables } from '../types.ts'
import type { Channel } from './channel.ts'
import type { GraphQLSubscriptionPayload } from './frames.ts'
import { GraphQLPassthroughSubscription } from './passthrough-subscription.ts'

type Source<Data> = Iterable<Data> | AsyncIterable<Data>

/** A client's subscription, as its resolver gets it. */
export class GraphQLSubscription<
  Query extends GraphQLQuery = GraphQLQuery,
  Variables extends GraphQLVariables = GraphQLVariables,
> {
  id: string
  query: string
  variables: Variables
  extensions?: Record<string, unknown> | undefined
  readonly #channel: Channel
  #real: GraphQLPassthroughSubscription | undefined

  /** @internal */
  constructor(channel: Channel) {
    this.id = channel.frame.id
    this.query = channel.operation.query
    this.variables = channel.operation.variables as Variables
    this.extensions = channel.frame.payload.extensions as Record<string, unknown> | undefined
    this.#channel = channel
  }

  /** Sends one result. */
  publish(payload: GraphQLSubscriptionPayload<Query>): void {
    if (!isRecord(payload)) throw invalid('publish', 'a result such as { data }', payload)
    this.#channel.send({ id: this.id, type: 'next', payload })
  }

  /** Sends each value as the `data` of a result. The subscription stays open afterwards. */
  async from(source: Source<Query> | (() => Source<Query>)): Promise<void> {
    try {
      for await (const data of typeof source === 'function' ? source() : source) {
        if (!this.#channel.isOpen) return
        this.publish({ data })
      }
    } catch (error) {
      this.#channel.crash(error)
    }
  }

  /** Ends it with errors. */
  error(errors: readonly GraphQLErrorEntry[]): void {
    // A client closes the whole connection on anything else.
    if (!Array.isArray(errors) || errors.length === 0) {
      throw invalid('error', 'one or more errors, such as [{ message }]', errors)
    }
    // The message of a plain `Error` is not enumerable.
    const payload = errors.map((error) =>
      'toJSON' in error ? error : { ...error, message: error.message },
    )
    this.#channel.send({ id: this.id, type: 'error', payload })
  }

  complete(): void {
    this.#channel.send({ id: this.id, type: 'complete' })
  }

  /** Subscribes on the real server too, and forwards what it says. */
  passthrough(): GraphQLPassthroughSubscription {
    return (this.#real ??= new GraphQLPassthroughSubscription(this.#channel))
  }
}

function invalid(method: string, expected: string, value: unknown): StandinError {
  return new StandinError(
    'ERR_STANDIN_INVALID_RESPONSE',
    `subscription.${method}() takes ${expected}, but got ${describeValue(value)}.`,
  )
}
