import { StandinError } from '../base/errors.ts'
import { logError, warn } from '../base/log.ts'
import { reportMiss } from '../diagnostics/miss-report.ts'
import { isPageAsset, type Exchange } from '../exchange/exchange.ts'
import { describeHandler, type AnyHandler } from '../handlers/any-handler.ts'
import { isCommonAsset } from '../http/common-assets.ts'
import { isFileUrl } from '../http/url.ts'
import { failuresOf } from '../scope/failures.ts'
import type { Scope } from '../scope/scope.ts'
import type { Mock } from './mock.ts'
import { frameOf, type Strategy } from './strategy.ts'

/**
 * Gives the error to refuse an unhandled request with, or undefined if every mock lets the request
 * out. `diagnose` is called with each message that explains why no handler matched.
 */
export async function applyStrategies(
  asked: readonly Mock[],
  exchange: Exchange,
  diagnose: (message: string) => unknown = () => {},
): Promise<Error | undefined> {
  // A `file:` URL never reaches the network, so there is nothing to refuse.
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
      refusal =
        (await applyStrategy(strategy, exchange, mock.scope(), { complain, diagnose })) ?? refusal
    }
    const message = complaints.get(strategy)
    if (message && !exchange.isAborted) failuresOf(mock.scope()).add({ message })
  }
  return refusal
}

/**
 * Makes `verify()` fail for a request whose handler returned nothing. As in msw,
 * `onUnhandledRequest` does not refuse such a request.
 */
export function noteUnanswered(
  asked: readonly Mock[],
  exchange: Exchange,
  handler: AnyHandler,
): void {
  if (exchange.incoming.staysLocal || isPageAsset(exchange) || isFileUrl(exchange.url.href)) return
  const message = `${describeHandler(handler)} matched ${exchange} but returned nothing, so it went to the real network. Add a handler that answers it, or return passthrough().`
  if (asked.some((mock) => mock.settings.onUnhandledRequest === 'error')) warn(message)
  for (const mock of asked) {
    if (mock.settings.onUnhandledRequest !== 'bypass') failuresOf(mock.scope()).add({ message })
  }
}

/**
 * Applies one mock's strategy. Gives the error to refuse the request with, or undefined to let it out.
 * `diagnose` gets every message about the miss. `complain` gets only those that must fail `verify()`.
 */
export async function applyStrategy(
  strategy: Strategy,
  exchange: Exchange,
  scope: Scope,
  {
    complain,
    diagnose,
  }: Partial<Record<'complain' | 'diagnose', (message: string) => unknown>> = {},
): Promise<StandinError | undefined> {
  if (strategy === 'bypass') return undefined
  const report = await reportMiss(exchange, scope)
  const explain = (outcome: string): string => {
    const message = report(outcome)
    diagnose?.(message)
    return message
  }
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
