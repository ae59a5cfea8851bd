import { redactUrl } from '../../core/diagnostics/redaction.ts'
import { messageOf } from '../../core/errors.ts'
import { logError } from '../../core/log.ts'
import type { Mock } from '../../core/mock.ts'

/** Says that the page did not get what the handlers decided, and makes `verify()` fail. */
export function reportUndelivered(mock: Mock, method: string, url: string, cause: unknown): void {
  const message = `Playwright could not deliver the answer to ${method} ${redactUrl(url)}, so the page did not get it: ${messageOf(cause)}`
  logError(message)
  mock.scope().failures.add({ message, cause })
}
