import { redactUrl } from '../../core/diagnostics/redaction.ts'
import { logError, warn } from '../../core/log.ts'
import type { Mock } from '../../core/mock.ts'
import { splitUrl } from '../../core/url.ts'
import { domError } from './dom-error.ts'
import type { XhrSetup } from './xhr-setup.ts'

/** What becomes of a synchronous XHR, which cannot wait for a handler. */
export type SyncStrategy = 'warn' | 'error' | 'bypass'

/** A strict mock refuses it. It goes out without a word only if `only` or `except` say so. */
export function syncStrategyOf(mocks: readonly Mock[], url: string): SyncStrategy {
  const covering = mocks.filter(({ settings }) => settings.covers(splitUrl(url)))
  if (covering.length === 0) return 'bypass'
  return covering.some(({ settings }) => settings.onUnhandledRequest === 'error') ? 'error' : 'warn'
}

/** Throws as a synchronous `send()` does on a network error, if the request is refused. */
export function applySyncStrategy(
  strategy: SyncStrategy,
  { method, url }: Pick<XhrSetup, 'method' | 'url'>,
): void {
  const explain = (outcome: string): string =>
    `${method} ${redactUrl(url)} ${outcome}, because a synchronous XMLHttpRequest cannot wait for a handler. Make it asynchronous, or list it in the "except" option.`
  if (strategy === 'warn') warn(explain('went to the real network'))
  if (strategy !== 'error') return
  const message = explain('was refused')
  logError(message)
  throw domError('NetworkError', message)
}
