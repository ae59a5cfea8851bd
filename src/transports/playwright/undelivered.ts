import { messageOf } from '../../core/base/errors.ts'
import { logError } from '../../core/base/log.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { failuresOf } from '../../core/scope/failures.ts'

/** Says that the page did not get what the handlers decided, and makes `verify()` fail. */
export function reportUndelivered(mock: Mock, method: string, url: string, cause: unknown): void {
  const message = `Playwright could not deliver the answer to ${method} ${redactUrl(url)}, so the page did not get it: ${messageOf(cause)}`
  logError(message)
  failuresOf(mock.scope()).add({ message, cause })
}
