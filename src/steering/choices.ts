import type { FaultKind } from '../core/exchange/network.ts'
import type { HeaderLine } from './header-lines.ts'

/** All that the user has asked of the mocks. It is plain data, so it can be saved and shared. */
export interface Choices {
  readonly scenario?: string | undefined
  /** In milliseconds, as every delay here is. */
  readonly latency: number
  readonly offline: boolean
  /** The ids of the handlers that are switched off. */
  readonly off: readonly string[]
  readonly forced: readonly Forced[]
  /** Newest first. */
  readonly routes: readonly Route[]
}

export type Reply = Answer | { readonly fault: FaultKind }

export interface Answer {
  readonly status: number
  readonly contentType: string
  /** Left out if there are none but the content type. */
  readonly headers?: readonly HeaderLine[] | undefined
  readonly body: string
}

export interface Behaviour {
  readonly delay: number
  /** Left out, the handler gives its own. */
  readonly reply?: Reply | undefined
}

/** What the handlers of one endpoint do in place of what their code says. */
export interface Forced extends Behaviour {
  readonly endpoint: string
}

/** A handler that was made in the panel, or through the JSON API. */
export interface Route extends Behaviour {
  /** The JSON API gives its routes one, since several of them may share a label. */
  readonly id?: string | undefined
  readonly method: string
  readonly path: string
  /** Narrows it to one GraphQL operation. */
  readonly operationName?: string | undefined
  /** How many requests it answers. Left out, there is no limit. */
  readonly times?: number | undefined
  readonly reply: Reply
}

export const NO_CHOICES: Choices = { latency: 0, offline: false, off: [], forced: [], routes: [] }

export const FAULTS: Readonly<Record<FaultKind, string>> = {
  reset: 'connection reset',
  refused: 'connection refused',
  timeout: 'connection timeout',
  dns: 'DNS failure',
  truncated: 'truncated body',
}

export const NO_BODY_STATUSES: readonly number[] = [204, 205, 304]

export function labelOfRoute({ method, path, operationName }: Route): string {
  return `${method} ${path}${operationName ? ` (${operationName})` : ''}`
}

/** Tells routes apart: a second one with the same key replaces the first. */
export function keyOfRoute(route: Route): string {
  return route.id ?? labelOfRoute(route)
}

export function placeOfRoute({ id }: Route): string {
  return id === undefined ? 'added in the panel' : 'added through the API'
}

export function withHandlerOn(choices: Choices, id: string, isOn: boolean): Choices {
  const others = choices.off.filter((it) => it !== id)
  return { ...choices, off: isOn ? others : [...others, id] }
}

export function withForced(choices: Choices, endpoint: string, behaviour?: Behaviour): Choices {
  const others = choices.forced.filter((it) => it.endpoint !== endpoint)
  if (!behaviour?.reply && !behaviour?.delay) return { ...choices, forced: others }
  const { delay, reply } = behaviour
  return { ...choices, forced: [...others, { endpoint, delay, reply }] }
}

export function withoutRoute(choices: Choices, route: Route): Choices {
  const key = keyOfRoute(route)
  return { ...choices, routes: choices.routes.filter((it) => keyOfRoute(it) !== key) }
}

export function withRoute(choices: Choices, route: Route): Choices {
  return { ...choices, routes: [route, ...withoutRoute(choices, route).routes] }
}
