import { warn } from '../base/log.ts'
import type { AnyHandler } from '../handlers/any-handler.ts'
import { hasConditions } from '../handlers/conditions/conditions.ts'
import { declarationOf, optionsOf } from '../handlers/declaration.ts'
import { limitOf } from '../handlers/handler-options.ts'
import { routeOf } from '../handlers/route.ts'
import { labelOf } from './handler-label.ts'

/** A tree of the methods and paths of the handlers so far. */
interface Claims {
  readonly next: Map<string, Claims>
  /**
   * The handlers for this method and path, in order. `alwaysAnswers` is asked only if one may hide
   * a later handler.
   */
  readonly claimants: AnyHandler[]
}

const PARAMETER = ':'
const WILDCARD = '*'

/** Syntax that makes it hard to tell from the text which URLs a path covers. */
const INTRICATE = /[?#+({\\]|:\w+\*|\.\.|^\/\//

const BRANCH = /\b(if|case|catch|for|while|yield)\b|\?|&&|\|\|/g
const RESPONSE = /(return|=>|[?:])\s*(new )?(\(0, ?)?([\w$]+\.)?(Http)?Response\b/g

/** What the console has shown. A hook may declare the same handlers afresh for every test. */
const warnings = new Set<string>()

/**
 * Warns of handlers that an earlier one in the same list always answers for. Lists are not compared
 * with each other, since overriding is what `use()` is for. In doubt it says nothing.
 */
export function warnOfUnreachable(handlers: readonly AnyHandler[]): void {
  if (handlers.length < 2) return
  const root: Claims = { next: new Map(), claimants: [] }
  for (const handler of new Set(handlers)) {
    const steps = stepsOf(handler)
    if (!steps) continue
    const owner = findOwner(root, steps, 0)
    if (owner) {
      const message = `The handler ${labelOf(handler)}, can never be reached: ${labelOf(owner)}, comes first and answers all of its requests. Swap the two, or remove one.`
      if (!warnings.has(message)) warn(message)
      warnings.add(message)
    } else {
      steps.reduce(childOf, root).claimants.push(handler)
    }
  }
}

/** The method, then the segments of the path. For GraphQL, the operation and its endpoint. */
function stepsOf(handler: AnyHandler): string[] | undefined {
  // A subclass may match in a way of its own.
  if (!routeOf(handler)) return undefined
  const { header, method, path, operationName } = handler.info as Record<string, unknown>
  if (typeof operationName === 'string') return [String(header)]
  if (typeof path !== 'string' || INTRICATE.test(path)) return undefined
  const segments = path.toLowerCase().split('/')
  return [
    String(method) === '/.+/' ? PARAMETER : String(method),
    ...segments.map((segment, at) =>
      at > 0 && /^:[a-z_]\w*$/.test(segment) ? PARAMETER : segment,
    ),
  ]
}

function findOwner(
  claims: Claims | undefined,
  steps: string[],
  at: number,
): AnyHandler | undefined {
  const step = steps[at]
  if (!claims || step === undefined) return claims?.claimants.find(alwaysAnswers)
  const { next } = claims
  const fitsParameter = step !== PARAMETER && /^[^*]+$/.test(step)
  return (
    next.get(WILDCARD)?.claimants.find(alwaysAnswers) ??
    findOwner(next.get(step), steps, at + 1) ??
    (fitsParameter ? findOwner(next.get(PARAMETER), steps, at + 1) : undefined)
  )
}

function childOf({ next }: Claims, step: string): Claims {
  if (!next.has(step)) next.set(step, { next: new Map(), claimants: [] })
  return next.get(step)!
}

/**
 * A resolver that returns nothing hands the request on. Its source text is the only evidence: the
 * resolver is taken to answer always if the text has more responses than branches.
 */
function alwaysAnswers(handler: AnyHandler): boolean {
  const options = optionsOf(handler)
  if (hasConditions(options) || limitOf(options) < Infinity) return false
  const { resolver } = handler as { resolver?: unknown }
  // A group's middleware has the last word, and may return nothing too.
  if (declarationOf(handler)?.wrapper) return false
  const source = String(resolver)
  return (source.match(RESPONSE)?.length ?? 0) > (source.match(BRANCH)?.length ?? 0)
}
