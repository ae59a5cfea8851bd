import type { AnyHandler } from '../core/handlers/any-handler.ts'
import type { Declared } from './views.ts'

/** A handler, with names for it that are the same after a reload. */
export interface ListedHandler {
  readonly handler: AnyHandler
  /** This one alone. */
  readonly id: string
  /** Shared by handlers of one method, path and name, so that forcing outlasts a later `use()`. */
  readonly endpoint: string
}

export function listHandlers(handlers: readonly AnyHandler[]): ListedHandler[] {
  const counts = new Map<string, number>()
  // Twins are numbered from the back, since `use()` adds at the front.
  const listed = [...handlers].reverse().map((handler) => {
    const label = labelOf(handler)
    const count = (counts.get(label) ?? 0) + 1
    counts.set(label, count)
    const id = count > 1 ? `${label} #${count}` : label
    const hasPredicate = typeof detailsOf(handler).path === 'function'
    return { handler, id, endpoint: hasPredicate ? id : label }
  })
  return listed.reverse()
}

/** Such as `GET /users "admins"`. */
export function labelOf(handler: AnyHandler): string {
  const { header = 'A handler', method, name } = detailsOf(handler)
  const label = header.replace(/^\/\.\+\/ /, 'ALL ').replace(/ \(origin: \*\)$/, '')
  // An OpenAPI operation with no id is named by its method and path.
  return name && !name.startsWith(`${method} /`) ? `${label} "${name}"` : label
}

/** Where it is declared, without any of `roots` in front, and without a dev server's query. */
export function placeOf(handler: AnyHandler, roots: readonly string[]): string {
  const { callFrame = '' } = detailsOf(handler)
  return roots
    .reduce((place, root) => place.replace(root, ''), callFrame.replace(/^\s*(at )?/, ''))
    .replace(/\?[^:]*(?=:\d+:\d+)/, '')
}

export function declaredBy(handler: AnyHandler): Declared {
  const { method, path, operationType, operationName } = detailsOf(handler)
  const ifText = (value: unknown): string | undefined =>
    typeof value === 'string' ? value : undefined
  return {
    method: String(method) === '/.+/' ? 'ALL' : ifText(method),
    path: path instanceof RegExp ? { source: path.source, flags: path.flags } : ifText(path),
    operationType: ifText(operationType),
    operationName: ifText(operationName),
  }
}

interface Details {
  readonly header?: string
  readonly name?: string
  readonly callFrame?: string | undefined
  readonly method?: unknown
  readonly path?: unknown
  readonly operationType?: unknown
  readonly operationName?: unknown
}

/** All that msw's WebSocket handlers tell of themselves. */
interface ForeignSocket {
  readonly url?: string | RegExp
  readonly callFrame?: string
}

/** What is there depends on the handler's kind, and a foreign one may have nothing. */
export function detailsOf(handler: AnyHandler): Details {
  if (handler.info) return handler.info
  const { url, callFrame } = handler as ForeignSocket
  return url ? { header: `WebSocket ${url}`, callFrame } : {}
}
