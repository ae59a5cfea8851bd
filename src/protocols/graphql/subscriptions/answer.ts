import { web } from '../../../core/base/platform.ts'
import { HOST, TAKE, USAGE } from '../../../core/base/symbols.ts'
import { createRequestId } from '../../../core/exchange/exchange.ts'
import type { AnyHandler } from '../../../core/handlers/any-handler.ts'
import type { ConnectionContext } from '../../../core/handlers/connection-handler.ts'
import type { ResponseResolutionContext } from '../../../core/handlers/request-handler.ts'
import type { Usage } from '../../../core/handlers/usage.ts'
import { isPassthroughResponse } from '../../../core/http/passthrough.ts'
import { redactUrl } from '../../../core/http/redaction.ts'
import { handlersOf } from '../../../core/scope/handler-set.ts'
import type { ConnectionHost, HostedContext } from '../../websocket/host.ts'
import { toHttpUrl } from '../../websocket/socket-url.ts'
import { resultOf } from '../batch.ts'
import { GraphQLHandler } from '../graphql-handler.ts'
import { labelOf } from '../operation.ts'
import { selects } from '../selector.ts'
import type { Channel } from './channel.ts'
import { GraphQLSubscription } from './subscription.ts'

export interface Subscriber {
  /** Calls the resolver, if the operation is this handler's. */
  [TAKE]?(channel: Channel, usage: Usage | undefined, context: ConnectionContext): boolean
}

/**
 * Offers an operation to the handlers that the scope has now, so that a socket that outlives a
 * test follows `use()`. An add-on runs handlers with no scope: then `given` are all there are.
 */
export async function answer(
  channel: Channel,
  context: HostedContext,
  given: Iterable<AnyHandler>,
): Promise<void> {
  const host = context[HOST]
  let isObserved = false
  const handlers = host && handlersOf(host.scope)
  for (const handler of handlers?.list() ?? given) {
    const usage = handlers?.usages.of(handler)
    if ((handler as Subscriber)[TAKE]?.(channel, usage, context)) {
      host?.noteMatch(handler)
      return announce(channel, context)
    }
    if (!(handler instanceof GraphQLHandler) || !selects(handler.info, channel.operation)) continue
    const result = await handler.run({
      request: asRequest(channel),
      requestId: createRequestId(),
      resolutionContext: { baseUrl: context.baseUrl, [USAGE]: usage } as ResponseResolutionContext,
    })
    if (!result) continue
    isObserved = true
    host?.noteMatch(handler)
    if (!result.response) continue
    announce(channel, context)
    return relay(channel, result.response)
  }
  if (isObserved && channel.operation.type === 'subscription') return announce(channel, context)
  return miss(channel, host)
}

/** The request that the operation would have been over HTTP. */
function asRequest({ wire, frame }: Channel): Request {
  const headers = new web.Headers(wire.handshake().headers)
  headers.set('content-type', 'application/json')
  const body = JSON.stringify(frame.payload)
  return new web.Request(toHttpUrl(wire.client.url.href), { method: 'POST', headers, body })
}

async function relay(channel: Channel, response: Response): Promise<void> {
  const subscription = new GraphQLSubscription(channel)
  if (isPassthroughResponse(response)) return void subscription.passthrough()
  if (response.type === 'error') return channel.fail('The handler gave a network error.')
  subscription.publish(await resultOf(response))
  subscription.complete()
}

async function miss(channel: Channel, host: ConnectionHost | undefined): Promise<void> {
  const { type, name } = channel.operation
  const { origin, pathname } = channel.wire.client.url
  const address = redactUrl(origin + pathname)
  const subject = `${labelOf(channel.operation)} at ${address}`
  const link = `graphql.link(${JSON.stringify(toHttpUrl(address))})`
  const advice = name
    ? `Add a handler: ${link}.${type}(${JSON.stringify(name)}, resolver).`
    : 'Handlers are matched by name, and this operation has none. Name it.'
  if (!host) return channel.fail(`No handler matched ${subject}. ${advice}`)
  const refusal = await host.miss({ subject, advice })
  if (refusal) channel.fail(refusal.message)
  else new GraphQLSubscription(channel).passthrough()
}

function announce({ operation, wire }: Channel, { events }: ConnectionContext): void {
  const { type, name: operationName, query, variables } = operation
  if (type !== 'subscription') return
  const event = { operationName, query, variables, request: wire.handshake() }
  events?.emit({ type: 'graphql:subscription', ...event })
}
