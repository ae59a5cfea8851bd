import { isCommonAsset } from './common-assets.ts'
import { describeNearest } from './diagnostics/nearest-handlers.ts'
import { redactUrl } from './diagnostics/redaction.ts'
import { StandinError } from './errors.ts'
import type { Exchange } from './exchange.ts'
import { routeOf, type MissExplanation } from './handlers/route.ts'
import { logError, warn } from './log.ts'
import type { Mock } from './mock.ts'
import type { Scope } from './scope.ts'
import { frameOf, type UnhandledFrameCallback } from './unhandled-frame.ts'

/**
 * `print.error()` refuses the request, as `'error'` does, and a throw gives the client a 500.
 * Otherwise the request goes to the real network.
 */
export type UnhandledRequestCallback = (
  request: Request,
  print: { warning(): void; error(): void },
) => unknown

export type UnhandledRequestStrategy = 'warn' | 'error' | 'bypass' | UnhandledRequestCallback

/** What either option comes to. */
export type Strategy = UnhandledRequestStrategy | { readonly onFrame: UnhandledFrameCallback }

/** A request goes out only if every mock allows it. Gives the error to refuse it with otherwise. */
export async function applyStrategies(
  asked: readonly Mock[],
  exchange: Exchange,
): Promise<Error | undefined> {
  const strict = asked.find((mock) => mock.settings.onUnhandledRequest === 'error')
  const applied = new Set<unknown>()
  let refusal: Error | undefined
  for (const mock of asked) {
    const strategy = mock.settings.onUnhandledRequest
    if (applied.has(strategy) || (strict && strategy === 'warn')) continue
    applied.add(strategy)
    refusal = (await applyStrategy(strategy, exchange, mock.scope())) ?? refusal
  }
  return refusal
}

/** Applies a strategy. Gives the error to refuse the request with, if it is to be refused. */
export async function applyStrategy(
  strategy: Strategy,
  exchange: Exchange,
  scope: Scope,
): Promise<StandinError | undefined> {
  if (strategy === 'bypass') return undefined
  const { webSocket } = exchange.incoming
  const miss = webSocket ?? (await explainInProtocolTerms(exchange, scope))
  const subject = webSocket?.subject ?? (miss ? `${miss.subject} at ${exchange}` : exchange)
  // A page may load a thousand files, none of which is reported.
  const isPageFile = exchange.incoming.destination && isCommonAsset(exchange.url)
  const nearest = isPageFile ? '' : await describeNearest(exchange, scope, miss)
  const explain = (outcome: string): string =>
    `No handler matched ${subject}, so it ${outcome}.\n${nearest}${miss?.advice ?? adviceFor(exchange)}`
  const warning = (): void => warn(explain('went to the real network'))

  if (typeof strategy !== 'string') {
    const callback = strategy
    const error = (): void => void (strategy = 'error')
    let silentRefusal: StandinError | undefined
    strategy = 'bypass'
    if (typeof callback === 'function') await callback(exchange.request, { warning, error })
    else {
      const frame = frameOf(exchange, {
        passthrough: () => void (strategy = 'bypass'),
        errorWith: (cause) => void (silentRefusal = refusalOf(explain('was refused'), { cause })),
        getUnhandledMessage: async () => explain('is unhandled'),
      })
      await callback.onFrame({ frame, defaults: { warn: warning, error } })
    }
    if (silentRefusal) return silentRefusal
  }
  if (strategy === 'bypass') return undefined
  // A page must be able to load its own files. Code that calls an API ending in `.json` may not.
  const isExempt = strategy === 'warn' || Boolean(exchange.incoming.destination)
  if (isExempt && isCommonAsset(exchange.url)) return undefined
  if (strategy === 'warn') return void warning()
  const message = explain('was refused by onUnhandledRequest')
  logError(message)
  return refusalOf(message)
}

function refusalOf(message: string, options?: { cause: unknown }): StandinError {
  return new StandinError('ERR_STANDIN_UNHANDLED_REQUEST', message, options)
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

function adviceFor({ method, url }: Exchange): string {
  const verb = /^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$/.test(method) ? method : 'all'
  const path = JSON.stringify(url.origin + redactUrl(url.pathname).replace(/[:*+(){}]/g, '\\$&'))
  return `Add a handler: http.${verb.toLowerCase()}(${path}, resolver). To allow the request, return passthrough() from it.`
}
