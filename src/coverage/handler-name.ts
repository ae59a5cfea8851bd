import { isAbsolute, relative, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { AnyHandler } from '../core/handlers/any-handler.ts'
import { REDACTED, redactUrl } from '../core/http/redaction.ts'

/** What a report calls a handler. It is the same in every process, and in every copy of a project. */
export interface HandlerName {
  /** Such as `GET https://api.test/users/:id`. */
  readonly label: string
  /** Its option `name`, or the id of its operation. */
  readonly name?: string | undefined
  /** Such as `mocks/handlers.ts:12`, or `api.yaml#/paths/~1users/get`. */
  readonly place?: string | undefined
}

/** A handler's path may be built from a secret, as those of webhooks and bots are. */
const TOKEN = /[\w-]*(?=[a-z]*\d[a-z\d]*\d)(?=\d*[a-z])[a-z\d]{16,}[\w-]*/gi

/** Files are named from `folder`. */
export function nameOf({ info }: AnyHandler, folder: string): HandlerName {
  // A foreign handler may have no info.
  const { header = 'a handler', name, callFrame } = info ?? {}
  const label = redactUrl(header).replace(TOKEN, REDACTED)
  return { label, name, place: callFrame ? placeOf(callFrame, folder) : undefined }
}

function placeOf(callFrame: string, folder: string): string {
  // msw gives a whole line of a stack. The column is dropped, since compilers disagree about it.
  const frame = callFrame.replace(/^\s*at (?:[^(/\\]* \((.*)\)$)?/, '$1')
  const [, location = frame, rest = ''] = /^(.*?)(#\/.*|:\d+(?=:\d+$))/.exec(frame) ?? []
  const file = location.startsWith('file:') ? fileURLToPath(location) : location
  return (isAbsolute(file) ? relative(folder, file).replaceAll(sep, '/') : redactUrl(file)) + rest
}
