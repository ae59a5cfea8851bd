import { checkOptions } from '../core/base/option-check.ts'
import type { UnhandledRequestStrategy } from '../core/dispatch/strategy.ts'
import { applyStrategy } from '../core/dispatch/unhandled.ts'
import type { AnyHandler } from '../core/handlers/any-handler.ts'
import { isCommonAssetRequest } from '../core/http/common-assets.ts'
import { createScope } from '../core/mock/create-mock.ts'
import { SHARED_OPTION_RULES } from '../core/mock/options.ts'
import { toExchange } from './incoming-request.ts'

/** Applies a strategy to a request. It rejects on `'error'`, and if a callback prints an error. */
export function onUnhandledRequest(
  request: Request,
  strategy: UnhandledRequestStrategy = 'warn',
): Promise<void> {
  return reportUnhandled(request, strategy, [])
}

/** The handlers are those that were tried, for the advice in the message. */
export async function reportUnhandled(
  request: Request,
  strategy: UnhandledRequestStrategy,
  handlers: readonly AnyHandler[],
): Promise<void> {
  checkOptions('onUnhandledRequest()', { onUnhandledRequest: strategy }, SHARED_OPTION_RULES)
  // An add-on does not say whether code or a page's markup asked for the file.
  if (strategy === 'error' && isCommonAssetRequest(request)) return
  const scope = createScope(handlers)
  const refusal = await applyStrategy(strategy, toExchange(request), scope)
  if (refusal) throw refusal
}
