import { logError, warn } from '../../core/base/log.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { splitUrl } from '../../core/http/url.ts'
import { failuresOf } from '../../core/scope/failures.ts'
import { domError } from './dom-error.ts'
import type { XhrSetup } from './xhr-setup.ts'

/**
 * A synchronous XHR cannot wait for a handler, so it is a miss. A strict mock refuses it, by
 * throwing as `send()` does on a network error.
 */
export function reportSyncXhr(mocks: readonly Mock[], { method, url }: XhrSetup): void {
  const covering = mocks.filter(({ settings }) => settings.covers(splitUrl(url)))
  if (covering.length === 0) return
  const isRefused = covering.some(({ settings }) => settings.onUnhandledRequest === 'error')
  const message = `${method} ${redactUrl(url)} ${isRefused ? 'was refused' : 'went to the real network'}, because a synchronous XMLHttpRequest cannot wait for a handler. Make it asynchronous, or list it in the "except" option.`
  for (const mock of covering) {
    if (mock.settings.onUnhandledRequest !== 'bypass') failuresOf(mock.scope()).add({ message })
  }
  if (!isRefused) return warn(message)
  logError(message)
  throw domError('NetworkError', message)
}
