import { isCommonAsset } from './common-assets.ts'
import { StandinError } from './errors.ts'
import type { Exchange } from './exchange.ts'
import type { AnyHandler } from './handlers/any-handler.ts'
import { routeOf, type MissExplanation } from './handlers/route.ts'
import { logError, warn } from './log.ts'
import { pageUrl } from './platform.ts'
import type { Scope } from './scope.ts'

/**
 * `print.error()` refuses the request, as `'error'` does, and a throw gives the client a 500.
 * Otherwise the request goes to the real network.
 */
export type UnhandledRequestCallback = (
  request: Request,
  print: { warning(): void; error(): void },
) => unknown

export type UnhandledRequestStrategy = 'warn' | 'error' | 'bypass' | UnhandledRequestCallback

/** Applies a strategy. Gives the error to refuse the request with, if it is to be refused. */
export async function applyStrategy(
  strategy: UnhandledRequestStrategy,
  exchange: Exchange,
  scope: Scope,
): Promise<StandinError | undefined> {
  if (strategy === 'bypass') return undefined
  const miss = await explainInProtocolTerms(exchange, scope)
  const subject = miss ? `${miss.subject} at ${exchange}` : exchange
  const explain = (outcome: string): string =>
    `No handler matched ${subject}, so it ${outcome}.\n${miss?.advice ?? adviceFor(exchange, scope)}`
  const warning = (): void => warn(explain('went to the real network'))

  if (typeof strategy === 'function') {
    const callback = strategy
    strategy = 'bypass'
    await callback(exchange.request, { warning, error: () => void (strategy = 'error') })
  }
  if (strategy === 'bypass') return undefined
  // A page must be able to load its own files. Code that calls an API ending in `.json` may not.
  const isExempt = strategy === 'warn' || Boolean(exchange.incoming.destination)
  if (isExempt && isCommonAsset(exchange.url)) return undefined
  if (strategy === 'warn') return void warning()
  const message = explain('was refused by onUnhandledRequest')
  logError(message)
  return new StandinError('ERR_STANDIN_UNHANDLED_REQUEST', message)
}

/** Asks every protocol in use, since the handler that was meant may be at another URL. */
async function explainInProtocolTerms(
  exchange: Exchange,
  scope: Scope,
): Promise<MissExplanation | undefined> {
  const explainers = new Set(scope.handlers.list().map((handler) => routeOf(handler)?.explainMiss))
  for (const explainMiss of explainers) {
    const explanation = explainMiss && (await explainMiss(exchange))
    if (explanation) return explanation
  }
  return undefined
}

function adviceFor({ method, url }: Exchange, scope: Scope): string {
  const verb = /^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$/.test(method) ? method : 'all'
  const path = JSON.stringify(url.origin + url.pathname.replace(/[:*+(){}]/g, '\\$&'))
  const advice = `Add a handler: http.${verb.toLowerCase()}(${path}, resolver). To allow the request, return passthrough() from it.`
  const hasRelativeCandidate =
    !pageUrl() && scope.handlers.candidates(url.address).some(hasRelativePath)
  return hasRelativeCandidate
    ? `${advice}\nA handler with a relative path cannot match where there is no page. Give it an origin, or start it with "*".`
    : advice
}

function hasRelativePath(handler: AnyHandler): boolean {
  const { path } = handler.info as { path?: unknown }
  return typeof path === 'string' && /^\/(?!\/)/.test(path)
}
