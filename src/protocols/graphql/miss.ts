import { nearestName } from '../../core/base/option-check.ts'
import type { Exchange } from '../../core/exchange/exchange.ts'
import type { Difference, MissExplanation } from '../../core/handlers/route.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { labelOf, type Operation } from './operation.ts'
import { hasBeenRead, payloadOf } from './payload.ts'
import { selects, type GraphQLHandlerInfo } from './selector.ts'

/** Names the operations of a request that nothing handled. */
export async function explainMiss({
  incoming,
  url,
}: Exchange): Promise<MissExplanation | undefined> {
  // Any other body may be an upload that never ends.
  const isCheap =
    incoming.method === 'GET' || /[/+]json\b/.test(incoming.header('content-type') ?? '')
  if (!isCheap && !hasBeenRead(incoming)) return undefined
  const payload = await payloadOf(incoming)
  const parts = payload?.kind === 'batch' ? payload.parts : [payload]
  const operations = parts.filter((part) => part?.kind === 'operation')
  if (operations.length === 0) return undefined
  const link = `graphql.link(${JSON.stringify(redactUrl(url.address))})`
  const advice = new Set(operations.map((operation) => adviceFor(operation, link)))
  return {
    subject: operations.map(labelOf).join(', '),
    advice: [...advice].join('\n'),
    compare: ({ info }) =>
      operations.map((it) => differencesOf(it, info as GraphQLHandlerInfo)).find(Boolean),
  }
}

function differencesOf(
  { type, name }: Operation,
  info: GraphQLHandlerInfo,
): Difference[] | undefined {
  const { operationType, operationName } = info
  const differences: Difference[] = []
  if (!selects(info, { type: undefined, name })) {
    if (typeof operationName !== 'string' || !nearestName(name, [operationName])) return undefined
    differences.push({ text: `the name is ${name}, expected ${operationName}`, distance: 1 })
  }
  if (type && operationType !== 'all' && type !== operationType) {
    differences.push({ text: `it is a ${type}, expected a ${operationType}`, distance: 1 })
  }
  return differences
}

function adviceFor({ type = 'query', name }: Operation, link: string): string {
  if (!name) {
    return `Handlers are matched by name, and this operation has none. Name it, or add ${link}.operation(resolver).`
  }
  // Over HTTP, only operation() sees a subscription.
  return type === 'subscription'
    ? `Add a handler: ${link}.operation(resolver).`
    : `Add a handler: ${link}.${type}(${JSON.stringify(name)}, resolver).`
}
