import { checkOptions, ofType } from '../../../core/base/option-check.ts'
import { REDECLARE, STEP, TAKE } from '../../../core/base/symbols.ts'
import type { Any, MaybePromise } from '../../../core/base/types.ts'
import { setCallFrame } from '../../../core/handlers/call-frame.ts'
import type { ConnectionContext } from '../../../core/handlers/connection-handler.ts'
import type { LifeCycleStep } from '../../../core/handlers/life-cycle.ts'
import type { Rebase } from '../../../core/handlers/rebase.ts'
import { Usage } from '../../../core/handlers/usage.ts'
import type { Path, PathParams } from '../../../core/routing/path-params.ts'
import { createInfo, invalidHandler, selects, type GraphQLHandlerInfo } from '../selector.ts'
import type { GraphQLQuery, GraphQLVariables, OperationName } from '../types.ts'
import type { Channel } from './channel.ts'
import { GraphQLSocketHandler } from './socket-handler.ts'
import { GraphQLSubscription } from './subscription.ts'

export type GraphQLSubscriptionName<
  Query extends GraphQLQuery = GraphQLQuery,
  Variables extends GraphQLVariables = GraphQLVariables,
> = OperationName<Query, Variables>

export interface GraphQLSubscriptionResolverInfo<
  Query extends GraphQLQuery = GraphQLQuery,
  Variables extends GraphQLVariables = GraphQLVariables,
> {
  params: PathParams
  operationName: string
  subscription: GraphQLSubscription<Query, Variables>
  /** The handshake of the connection. */
  request: Request
  /** Schedules a clean-up for when the subscription ends, whichever side ends it. */
  finalize: (callback: () => MaybePromise<void>) => void
}

export type GraphQLSubscriptionResolver<
  Query extends GraphQLQuery = GraphQLQuery,
  Variables extends GraphQLVariables = GraphQLVariables,
> = (info: GraphQLSubscriptionResolverInfo<Query, Variables>) => void

export interface GraphQLSubscriptionHandlerOptions {
  /** Take one subscription, then step aside until `restoreHandlers()`. */
  once?: boolean
}

export type GraphQLSubscriptionHandlerFactory = <
  Query extends GraphQLQuery = GraphQLQuery,
  Variables extends GraphQLVariables = GraphQLVariables,
>(
  operationName: GraphQLSubscriptionName<Query, Variables>,
  resolver: GraphQLSubscriptionResolver<Query, Variables>,
  options?: GraphQLSubscriptionHandlerOptions,
) => GraphQLSubscriptionHandler<Query, Variables>

/** Takes the subscriptions of one name. Made by a link's `subscription()`. */
export class GraphQLSubscriptionHandler<
  Query extends GraphQLQuery = GraphQLQuery,
  Variables extends GraphQLVariables = GraphQLVariables,
> extends GraphQLSocketHandler {
  declare info: GraphQLHandlerInfo & { callFrame?: string }
  readonly #resolver: GraphQLSubscriptionResolver<Any, Any>
  readonly #once: boolean
  /** For an add-on that runs the handler outside any scope. */
  readonly #ownUsage = new Usage()
  #latestUsage: Usage | undefined
  /** Keyed by what a scope owns, so that one scope's reset ends only its own subscriptions. */
  readonly #channels = new WeakMap<Usage, Set<Channel>>()

  constructor(args: {
    url: Path
    operationName: GraphQLSubscriptionName<Query, Variables>
    resolver: GraphQLSubscriptionResolver<Query, Variables>
    options?: GraphQLSubscriptionHandlerOptions | undefined
  }) {
    const { url, operationName, resolver, options } = args
    super(url)
    if (typeof operationName === 'function') {
      throw invalidHandler(
        "subscription() takes an operation's name, a RegExp or a document first, but got a function.",
      )
    }
    this.info = createInfo('subscription', operationName, url, resolver)
    checkOptions(`The handler ${this.info.header}`, options, { once: ofType('boolean') })
    this.#resolver = resolver
    this.#once = options?.once ?? false
    setCallFrame(this.info, new.target)
  }

  /** Whether it has taken a subscription, in the scope that used it last. */
  get isUsed(): boolean {
    return Boolean(this.#latestUsage?.uses)
  }

  /** @internal */
  override [REDECLARE](rebase: Rebase): GraphQLSocketHandler {
    return new GraphQLSubscriptionHandler({
      url: rebase(this.url),
      operationName: this.info.operationName as string | RegExp,
      resolver: this.#resolver,
      options: { once: this.#once },
    })
  }

  /** @internal */
  [TAKE](
    channel: Channel,
    scoped: Usage | undefined,
    resolutionContext: ConnectionContext,
  ): boolean {
    const usage = scoped ?? this.#ownUsage
    const { operation, wire, cleanups } = channel
    const { match } = this.parse({ url: wire.client.url, resolutionContext })
    if (!match.matches || !selects(this.info, operation) || (this.#once && usage.uses)) return false

    usage.uses++
    usage.isLimited = this.#once
    this.#latestUsage = usage
    const channels = this.#channels.get(usage) ?? new Set()
    this.#channels.set(usage, channels.add(channel))
    cleanups.finalize(() => void channels.delete(channel))

    const resolve = async (): Promise<void> =>
      this.#resolver({
        params: match.params ?? {},
        operationName: operation.name,
        subscription: new GraphQLSubscription(channel),
        request: wire.handshake(),
        finalize: cleanups.finalize,
      })
    resolve().catch((error) => channel.crash(error))
    return true
  }

  /** @internal */
  [STEP](step: LifeCycleStep, scoped: Usage | undefined): void {
    const usage = scoped ?? this.#ownUsage
    if (step === 'restore') usage.restore()
    else this.#channels.get(usage)?.forEach((channel) => channel.end())
  }
}

/** Gives what `graphql.link(url).subscription` is. */
export function createGraphQLSubscriptionHandler(url: Path): GraphQLSubscriptionHandlerFactory {
  return function declare(operationName, resolver, options) {
    const handler = new GraphQLSubscriptionHandler({ url, operationName, resolver, options })
    setCallFrame(handler.info, declare)
    return handler
  }
}
