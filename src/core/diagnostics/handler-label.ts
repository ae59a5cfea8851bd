import type { AnyHandler } from '../handlers/any-handler.ts'
import { optionsOf } from '../handlers/handler-options.ts'
import { redactUrl } from './redaction.ts'

/** Such as `GET /users "list", declared at handlers.js:3:8`. */
export function labelOf(handler: AnyHandler): string {
  const { name } = optionsOf(handler)
  // A foreign handler may have no info, and msw leaves the "at" in its call frame.
  const { header = 'a handler', callFrame } = handler.info ?? {}
  const place = callFrame?.replace(/^\s*(at )?/, ', declared at ') ?? ''
  return `${redactUrl(header)}${name ? ` ${JSON.stringify(name)}` : ''}${place}`
}
