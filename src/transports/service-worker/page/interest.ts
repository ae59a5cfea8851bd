import type { Mock } from '../../../core/dispatch/mock.ts'
import { answersRequests, type AnyHandler } from '../../../core/handlers/any-handler.ts'
import { routeOf } from '../../../core/handlers/route.ts'
import { segmentsOf, type RouteKey } from '../../../core/routing/route-key.ts'
import { handlersOf } from '../../../core/scope/handler-set.ts'
import type { Interest } from '../protocol.ts'

const ANY_URL = '^'
const NO_URL = '(?!)'

/** So that `use()` pays only for the handlers that it adds. */
const expressions = new WeakMap<AnyHandler, string>()

/** Sums up, for the worker, which URLs these mocks might care about. */
export function interestOf(mocks: readonly Mock[]): Interest {
  // Requests made before `stop()` may still be on their way.
  if (mocks.length === 0) return { routes: ANY_URL, covered: ANY_URL }
  const handlers = mocks.flatMap((mock) => handlersOf(mock.scope()).list()).filter(answersRequests)
  const covered = mocks.flatMap(
    ({ settings }) => settings.only?.map(({ keys }) => expressionOfKeys(keys)) ?? ANY_URL,
  )
  // The keys of relative paths know nothing of the prefix that a base gives them.
  const bases = mocks.flatMap(({ settings: { base } }) =>
    base ? expressionOfKey({ from: 'start', segments: segmentsOf(base).slice(0, -1) }) : [],
  )
  return { routes: anyOf([...handlers.map(expressionOf), ...bases]), covered: anyOf(covered) }
}

function expressionOf(handler: AnyHandler): string {
  const expression = expressions.get(handler) ?? expressionOfKeys(routeOf(handler)?.keys())
  expressions.set(handler, expression)
  return expression
}

function expressionOfKeys(keys: readonly RouteKey[] | undefined): string {
  return keys ? anyOf(keys.map(expressionOfKey)) : ANY_URL
}

function expressionOfKey({ from, segments }: RouteKey): string {
  if (segments.length === 0) return ANY_URL
  // Browsers differ in what they escape, so a segment with an escape in it stands for any.
  const parts = segments.map((segment) =>
    segment === null || segment.includes('%') ? '[^/]*' : segment.replace(/\W/g, '\\$&'),
  )
  return from === 'start' ? `^${parts.join('/')}(?:/|$)` : `${parts.reverse().join('/')}/*$`
}

function anyOf(sources: readonly string[]): string {
  return sources.includes(ANY_URL) ? ANY_URL : [...new Set(sources)].join('|') || NO_URL
}
