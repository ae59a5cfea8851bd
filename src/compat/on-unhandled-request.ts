import { isCommonAssetRequest } from '../core/common-assets.ts'
import { CookieJar } from '../core/cookies/cookie-jar.ts'
import { HandlerStack } from '../core/handler-stack.ts'
import type { AnyHandler } from '../core/handlers/any-handler.ts'
import { checkOptions } from '../core/option-check.ts'
import { Scope } from '../core/scope.ts'
import { SHARED_OPTION_RULES } from '../core/settings.ts'
import { applyStrategy, type UnhandledRequestStrategy } from '../core/unhandled.ts'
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
  const scope = new Scope(new HandlerStack(handlers), new CookieJar())
  const refusal = await applyStrategy(strategy, toExchange(request), scope)
  if (refusal) throw refusal
}
