import { OPERATION } from '../../core/base/symbols.ts'
import { answersRequests, type AnyHandler } from '../../core/handlers/any-handler.ts'
import { parsePath } from '../../core/routing/path-syntax.ts'
import { ANY_VALUE } from '../../coverage/masked-path.ts'
import type { Operation } from '../../sources/openapi/operation.ts'
import { Origins } from '../../transports/http-server/origins.ts'
import { splitAddress } from '../operations/address.ts'
import type { Endpoint } from '../operations/operation-finder.ts'

/** A method and a path, from which a request can be made. */
export interface Target extends Endpoint {
  readonly handler?: AnyHandler
  /** The path's text and its parameters, in order. */
  readonly parts: ReadonlyArray<string | { readonly param: string }>
}

/** The target that a handler declares. */
export interface Route extends Target {
  readonly handler: AnyHandler
}

/** Stands in where a handler names no origin. Nothing is ever sent to it. */
export const NO_ORIGIN = 'http://localhost'

/** The operation that `fromOpenApi()` made a handler for. */
export function operationOf(handler: AnyHandler): Operation | undefined {
  return (handler as { [OPERATION]?: Operation })[OPERATION]
}

/** Undefined for a handler whose path is a RegExp, a function or open-ended, and for other protocols. */
export function routeOf(handler: AnyHandler): Route | undefined {
  const { method, path: written, name } = (handler.info ?? {}) as Record<string, unknown>
  if (!answersRequests(handler) || typeof written !== 'string') return undefined
  const path = splitAddress(written).path.replace(/^\*[^/]*(?=\/)/, '')
  const parts: Array<Route['parts'][number]> = []
  for (const token of parsePath(path.replace(/^(\.?\/)?/, '/'), written).readings[0]!) {
    if (typeof token === 'string') parts.push(token)
    else if (typeof token.name === 'number') return undefined
    else if (token.modifier !== '?' && token.modifier !== '*') {
      parts.push(token.prefix, ...(token.name ? [{ param: token.name }] : []), token.suffix)
    }
  }
  return {
    handler,
    parts,
    method: typeof method === 'string' ? method.toUpperCase() : undefined,
    origin: new Origins([handler], undefined).named[0],
    path: pathOf(parts, () => ANY_VALUE),
    name: name as string | undefined,
  }
}

/** `valueOf` is given each parameter's name, and the path up to it. */
export function pathOf(
  parts: Route['parts'],
  valueOf: (param: string, before: string) => string,
): string {
  const add = (path: string, part: Route['parts'][number]): string =>
    path + (typeof part === 'string' ? part : valueOf(part.param, path))
  return parts.reduce(add, '') || '/'
}

/** Whether a recorded request is the one that a handler of `fromHar()` was made from. */
export function isFor(
  { method, origin, path }: Route,
  request: { method: string; url: string },
): boolean {
  const url = new URL(request.url)
  return request.method === method && url.origin === origin && url.pathname === path
}

export function hasParams({ parts }: Route): boolean {
  return parts.some((part) => typeof part !== 'string')
}

/** Lists come before their items, whose ids they give. What deletes comes last. */
export function inOrderOfAsking(routes: readonly Route[]): Route[] {
  const rankOf = ({ method = 'GET', path }: Route): number => {
    const depth = path.replace(/\/$/, '').split('/').length
    return method === 'GET' ? depth : method === 'DELETE' ? 3000 - depth : 1000 + depth
  }
  return routes.toSorted((a, b) => rankOf(a) - rankOf(b))
}

/** Why no request can be made for a handler that has no route. */
export function whyNoRoute(handler: AnyHandler): string {
  if (!answersRequests(handler)) return 'WebSockets are not compared.'
  return 'operationType' in (handler.info ?? {})
    ? 'Only the app knows its GraphQL queries. Check it against a HAR file.'
    : 'No request can be made from its path. Check it against a HAR file.'
}
