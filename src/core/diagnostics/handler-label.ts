import { declaredAt, type AnyHandler } from '../handlers/any-handler.ts'
import { optionsOf } from '../handlers/declaration.ts'
import { redactUrl } from '../http/redaction.ts'

/** Such as `GET /users "list", declared at handlers.js:3:8`. */
export function labelOf(handler: AnyHandler): string {
  const { name } = optionsOf(handler)
  // A foreign handler may have no info.
  const { header = 'a handler', callFrame } = handler.info ?? {}
  return `${redactUrl(header)}${name ? ` ${JSON.stringify(name)}` : ''}${declaredAt(callFrame)}`
}
