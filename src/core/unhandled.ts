import { isCommonAsset } from './common-assets.ts'
import { describeNearest } from './diagnostics/nearest-handlers.ts'
import { redactUrl } from './diagnostics/redaction.ts'
import { StandinError } from './errors.ts'
import type { Exchange } from './exchange.ts'
import { describeHandler, type AnyHandler } from './handlers/any-handler.ts'
import { routeOf, type MissExplanation } from './handlers/route.ts'
import { logError, warn } from './log.ts'
import type { Mock } from './mock.ts'
import type { Scope } from './scope.ts'
import { frameOf, type UnhandledFrameCallback } from './unhandled-frame.ts'
import { isFileUrl } from './url.ts'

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
  // A file is no traffic that could escape.
  if (isFileUrl(exchange.url.href)) return undefined
  const strict = asked.find((mock) => mock.settings.onUnhandledRequest === 'error')
  const complaints = new Map<Strategy, string | undefined>()
  let refusal: Error | undefined
  for (const mock of strict ? [strict, ...asked.filter((it) => it !== strict)] : asked) {
    const own = mock.settings.onUnhandledRequest
    const strategy = strict && own === 'warn' ? 'error' : own
    if (!complaints.has(strategy)) {
      complaints.set(strategy, undefined)
      const complain = (message: string): void => void complaints.set(strategy, message)
      refusal = (await applyStrategy(strategy, exchange, mock.scope(), complain)) ?? refusal
    }
    const message = complaints.get(strategy)
    if (message && !exchange.isAborted) mock.scope().failures.add({ message })
  }
  return refusal
}

/** As in msw, no strategy applies once a handler has matched. But `verify()` is to know. */
export function noteUnanswered(
  asked: readonly Mock[],
  exchange: Exchange,
  handler: AnyHandler,
): void {
  if (isPageAsset(exchange) || isFileUrl(exchange.url.href)) return
  const message = `${describeHandler(handler)} matched ${exchange} but returned nothing, so it went to the real network. Add a handler that answers it, or return passthrough().`
  for (const mock of asked) {
    if (mock.settings.onUnhandledRequest !== 'bypass') mock.scope().failures.add({ message })
  }
}

/** A page must be able to load its own files. Code that calls an API ending in `.json` is another matter. */
export function isPageAsset({ incoming, url }: Exchange): boolean {
  return Boolean(incoming.destination) && isCommonAsset(url)
}

/**
 * Applies a strategy. Gives the error to refuse the request with, if it is to be refused.
 * `complain` hears of a miss that the strategy does not accept.
 */
export async function applyStrategy(
  strategy: Strategy,
  exchange: Exchange,
  scope: Scope,
  complain?: (message: string) => void,
): Promise<StandinError | undefined> {
  if (strategy === 'bypass') return undefined
  const { webSocket } = exchange.incoming
  const miss = webSocket ?? (await explainInProtocolTerms(exchange, scope))
  const subject = webSocket?.subject ?? (miss ? `${miss.subject} at ${exchange}` : exchange)
  // A page may load a thousand files, none of which is reported.
  const nearest = isPageAsset(exchange) ? '' : await describeNearest(exchange, scope, miss)
  const explain = (outcome: string): string =>
    (exchange.diagnosis = `No handler matched ${subject}, so it ${outcome}.\n${nearest}${miss?.advice ?? adviceFor(exchange)}`)
  const warning = (): void => {
    const message = explain('went to the real network')
    if (!isPageAsset(exchange)) complain?.(message)
    warn(message)
  }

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
  if (isPageAsset(exchange)) return undefined
  if (strategy === 'warn') {
    const message = explain('went to the real network')
    complain?.(message)
    return isCommonAsset(exchange.url) ? undefined : void warn(message)
  }
  const message = explain('was refused by onUnhandledRequest')
  complain?.(message)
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
