import { messageOf } from '../../core/base/errors.ts'
import { REDECLARE } from '../../core/base/symbols.ts'
import type { Rebase } from '../../core/handlers/rebase.ts'
import { parseCookieHeader } from '../../core/http/cookie-header.ts'
import type { Path } from '../../core/routing/path-params.ts'
import type { GraphQLSubscriptionPayload } from '../../protocols/graphql/subscriptions/frames.ts'
import {
  GraphQLSubscriptionHandler,
  type GraphQLSubscriptionResolverInfo,
} from '../../protocols/graphql/subscriptions/subscription-handler.ts'
import type { Executor } from './executor.ts'

/** Takes every operation that comes over graphql-transport-ws. */
export class SchemaSocketHandler extends GraphQLSubscriptionHandler {
  readonly #executor: Executor

  constructor(url: Path, executor: Executor) {
    super({ url, operationName: /.*/, resolver: (info) => answer(executor, info) })
    // A handler for subscriptions alone would pass over those with no name.
    this.info.operationType = 'all'
    this.#executor = executor
  }

  override [REDECLARE](rebase: Rebase): SchemaSocketHandler {
    return new SchemaSocketHandler(rebase(this.url), this.#executor)
  }
}

async function answer(
  executor: Executor,
  { subscription, operationName, request, finalize }: GraphQLSubscriptionResolverInfo,
): Promise<void> {
  const { query, variables } = subscription
  const cookies = parseCookieHeader(request.headers.get('cookie') ?? '')
  const publish = (result: object): void =>
    subscription.publish(result as GraphQLSubscriptionPayload)
  const outcome = await executor.start({ query, operationName, variables, request, cookies })

  if ('result' in outcome) {
    const { result, isSubscribed } = outcome
    if (!('data' in result)) return subscription.error(result.errors!)
    publish(result)
    // An app expects a subscription to stay open.
    return isSubscribed ? undefined : subscription.complete()
  }
  const { events } = outcome
  let isOver = false
  finalize(() => {
    isOver = true
    void events.return?.()
  })
  try {
    for (let next = await events.next(); !next.done && !isOver; next = await events.next()) {
      publish(await outcome.resultOf(next.value))
    }
    subscription.complete()
  } catch (error) {
    subscription.error([{ message: messageOf(error) }])
  }
}
