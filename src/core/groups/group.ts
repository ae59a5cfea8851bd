import { describeValue, StandinError } from '../errors.ts'
import type { AnyHandler } from '../handlers/any-handler.ts'
import { SOCKET_FALLBACK } from '../handlers/connection-handler.ts'
import { asHandler, toHandlers, type HandlerList } from '../handlers/handler-list.ts'
import { REDECLARE, WRAPPER, type Rebase } from '../handlers/redeclare.ts'
import { checkOptions, invalidOption, ofType } from '../option-check.ts'
import { toBase, underBase } from '../routing/base-path.ts'
import { Middleware, type GroupMiddleware } from './around.ts'

export interface GroupOptions {
  /** Put in front of each path that has no origin. Its own path is kept, as a prefix. */
  baseUrl?: string
  /** Runs around the resolver of each HTTP, GraphQL and SSE handler. */
  around?: GroupMiddleware
}

type Member = AnyHandler & {
  [REDECLARE](rebase: Rebase): Member
  [WRAPPER]?: Middleware
  [SOCKET_FALLBACK]?: Member
}

/** Gives copies of the handlers, under a base URL and inside middleware. Groups nest. */
export function group<Handler extends AnyHandler>(
  options: GroupOptions,
  ...handlers: Array<Handler | readonly Handler[]>
): Handler[]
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
    const layers = [...(around ? [around] : []), ...(handler[WRAPPER]?.layers ?? [])]
    if (layers.length > 0) copy[WRAPPER] = new Middleware(layers)
    return copy
  })
}

function checkMember(handler: AnyHandler): asserts handler is Member {
  const prototype: object = Object.getPrototypeOf(handler) ?? {}
  if (Object.getOwnPropertySymbols(prototype).includes(REDECLARE)) return
  throw new StandinError(
    'ERR_STANDIN_INVALID_HANDLER',
    `group() cannot copy the handler ${handler.info?.header}, ${describeValue(handler)}. It takes those that standin's http, graphql, sse, ws and routers make. List this one beside the group.`,
  )
}
