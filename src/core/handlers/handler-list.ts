import { describeValue, StandinError } from '../base/errors.ts'
import type { DefaultBodyType } from '../http/body-types.ts'
import type { PathParams } from '../routing/path-params.ts'
import { checkHandlers, type AnyHandler, type HandlerLike } from './any-handler.ts'
import { HttpHandler, type HttpRequestPredicate } from './http-handler.ts'
import type { HttpResponseResolver } from './http.ts'

/** A handler as plain data, which a package can publish without depending on standin. */
export interface PlainHandler {
  /** In any case, or `'all'`. */
  method: string
  endpoint: HttpRequestPredicate<PathParams>
  handler: HttpResponseResolver<PathParams, DefaultBodyType, undefined>
}

export type HandlerArgument = HandlerLike | PlainHandler

/** Handlers, in arrays nested to any depth. */
export type HandlerList = HandlerArgument | readonly HandlerList[]

/** A plain object is converted only once, so that a filter and `use()` get the same handler for it. */
const converted = new WeakMap<PlainHandler, HttpHandler>()

export function toHandlers(caller: string, lists: readonly unknown[]): AnyHandler[] {
  return lists.flat(Infinity).map((candidate) => {
    const handler = asHandler(candidate)
    if (handler) return handler
    throw new StandinError(
      'ERR_STANDIN_INVALID_HANDLER',
      `${caller}() takes handlers, but got ${describeValue(candidate)}. Make one with http.get(path, resolver), and check that it is imported as it is exported.`,
    )
  })
}

/**
 * For the functions that msw also has. They refuse an array, which means that the caller forgot to
 * spread it.
 */
export function toSpreadHandlers(caller: string, given: readonly unknown[]): AnyHandler[] {
  const handlers = given.map((candidate) => asHandler(candidate) ?? candidate)
  checkHandlers(caller, handlers)
  return [...handlers]
}

export function asHandler(candidate: unknown): AnyHandler | undefined {
  if (typeof (candidate as Partial<AnyHandler> | undefined)?.run === 'function') {
    return candidate as AnyHandler
  }
  const plain = candidate as PlainHandler | undefined
  if (typeof plain?.method !== 'string' || !('endpoint' in plain)) return undefined
  if (!converted.has(plain)) {
    const method = plain.method.toUpperCase()
    const handler = new HttpHandler(method === 'ALL' ? /.+/ : method, plain.endpoint, plain.handler)
    // The call frame would point to this conversion, and not to the user's code.
    delete handler.info.callFrame
    converted.set(plain, handler)
  }
  return converted.get(plain)
}
