import { Exchange, isPageAsset } from '../exchange/exchange.ts'
import { routeOf, type MissExplanation } from '../handlers/route.ts'
import { redactUrl } from '../http/redaction.ts'
import { handlersOf } from '../scope/handler-set.ts'
import { Scope } from '../scope/scope.ts'
import { describeNearest } from './nearest-handlers.ts'

/** Gives the message about an unhandled request. `outcome` ends its first sentence. */
type MissReport = (outcome: string) => string

/** Finds out why no handler matched, and what to add. */
export async function reportMiss(exchange: Exchange, scope: Scope): Promise<MissReport> {
  const { webSocket } = exchange.incoming
  const miss = webSocket ?? (await explainInProtocolTerms(exchange, scope))
  const subject = webSocket?.subject ?? (miss ? `${miss.subject} at ${exchange}` : exchange)
  // A page may load a thousand files, none of which is reported.
  const nearest = isPageAsset(exchange) ? '' : await describeNearest(exchange, scope, miss)
  return (outcome) =>
    `No handler matched ${subject}, so it ${outcome}.\n${nearest}${miss?.advice ?? adviceFor(exchange)}`
}

/** Asks every protocol in use, since the handler that was meant may be at another URL. */
async function explainInProtocolTerms(
  exchange: Exchange,
  scope: Scope,
): Promise<MissExplanation | undefined> {
  const explainers = new Set(
    handlersOf(scope)
      .list()
      .map((handler) => routeOf(handler)?.explainMiss),
  )
  for (const explainMiss of explainers) {
    const explanation = explainMiss && (await explainMiss(exchange))
    if (explanation) return explanation
  }
  return undefined
}

function adviceFor({ method, url }: Exchange): string {
  const verb = /^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$/.test(method) ? method : 'all'
  const path = JSON.stringify(url.origin + redactUrl(url.pathname).replace(/[:*+(){}]/g, '\\$&'))
  return `Add a handler: http.${verb.toLowerCase()}(${path}, resolver). To allow the request, return passthrough() from it.`
}
