import { describeValue, StandinError } from '../../base/errors.ts'
import { checkOptions, invalidOption, ofType } from '../../base/option-check.ts'
import { REDECLARE, SOCKET_FALLBACK } from '../../base/symbols.ts'
import { toBase, underBase } from '../../routing/base-path.ts'
import type { AnyHandler } from '../any-handler.ts'
import { declarationOf } from '../declaration.ts'
import { asHandler, toHandlers, type HandlerList } from '../handler-list.ts'
import type { Rebase } from '../rebase.ts'
import { Middleware, type GroupMiddleware } from './around.ts'

export interface GroupOptions {
  /** Put in front of each path that has no origin. Its own path is kept, as a prefix. */
  baseUrl?: string
  /** Runs around the resolver of each HTTP, GraphQL and SSE handler. */
  around?: GroupMiddleware
}

type Member = AnyHandler & {
  [REDECLARE](rebase: Rebase): Member
  [SOCKET_FALLBACK]?: Member
}

/**
 * Gives copies of the handlers, under a base URL and inside middleware. Groups nest.
 * @example
 * group({ baseUrl: 'https://api.test/v1' }, http.get('/user', resolver))
 */
export function group<Handler extends AnyHandler>(
  options: GroupOptions,
  ...handlers: Array<Handler | readonly Handler[]>
): Handler[]
/**
 * Gives copies of the handlers, under a base URL and inside middleware. Groups nest.
 * @example
 * group({ baseUrl: 'https://api.test/v1' }, http.get('/user', resolver))
 */
export function group(options: GroupOptions, ...handlers: HandlerList[]): AnyHandler[]
export function group(options: GroupOptions, ...handlers: HandlerList[]): AnyHandler[] {
  if (options === undefined || asHandler(options)) {
    throw invalidOption('group() takes its options first: group({ baseUrl, around }, ...handlers).')
  }
  checkOptions('group()', options, { baseUrl: ofType('string'), around: ofType('function') })
  const { baseUrl = '', around } = options
  const base = toBase('group()', baseUrl)
  const rebase: Rebase = (path) =>
    typeof path === 'string' ? (underBase(base, path) as typeof path) : path

  return toHandlers('group', handlers).map((handler) => {
    checkMember(handler)
    const copy = handler[REDECLARE](rebase)
    Object.defineProperty(copy.info, 'callFrame', { get: () => handler.info.callFrame })
    const fallback = handler[SOCKET_FALLBACK]
    if (fallback) copy[SOCKET_FALLBACK] = fallback[REDECLARE](rebase)
    const layers = [...(around ? [around] : []), ...middlewareOf(handler)]
    const declaration = declarationOf(copy)
    if (declaration && layers.length > 0) declaration.wrapper = new Middleware(layers)
    return copy
  })
}

function middlewareOf(handler: AnyHandler): readonly GroupMiddleware[] {
  return (declarationOf(handler)?.wrapper as Middleware | undefined)?.layers ?? []
}

function checkMember(handler: AnyHandler): asserts handler is Member {
  const prototype: object = Object.getPrototypeOf(handler) ?? {}
  if (Object.getOwnPropertySymbols(prototype).includes(REDECLARE)) return
  throw new StandinError(
    'ERR_STANDIN_INVALID_HANDLER',
    `group() cannot copy the handler ${handler.info?.header}, ${describeValue(handler)}. It takes those made by http, graphql, sse, ws and routers of this version of standin. List this one beside the group.`,
  )
}
