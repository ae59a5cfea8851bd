// A scenario and a forced handler may both want a request. This says which of them gets it.
import type { AnyHandler } from '../core/handlers/any-handler.ts'
import { splitUrl } from '../core/http/url.ts'
import { compilePath, isPath } from '../core/routing/path-pattern.ts'
import type { Choices } from './choices.ts'
import { detailsOf, type ListedHandler } from './listed-handler.ts'

interface Scenario {
  readonly name: string
  readonly handlers: readonly AnyHandler[]
}

/** One sentence for each forced handler that meets the current scenario. */
export function describeRivals(
  { forced, off }: Choices,
  listed: readonly ListedHandler[],
  { name: scenario, handlers: members }: Scenario,
  pageOrigin: string,
): string[] {
  const on = listed.filter(({ id }) => !off.includes(id))
  return forced.flatMap(({ endpoint, reply }) => {
    const first = on.find((it) => it.endpoint === endpoint)
    if (!first) return []
    const rival = on
      .slice(0, on.indexOf(first))
      .find((it) => overlap(it.handler, first.handler, pageOrigin))
    if (rival) {
      const owner = members.includes(rival.handler) ? ` of scenario “${scenario}”` : ''
      return `${rival.id}${owner} comes first, so its answers win over the forced ${endpoint}. Switch it off, or force it instead.`
    }
    // Forcing goes by endpoint, so it takes the scenario's handler of that endpoint too.
    return reply && members.includes(first.handler)
      ? `The forced ${endpoint} wins over scenario “${scenario}”.`
      : []
  })
}

/** Judged by what the two declare. A handler that matches by code of its own is never a rival. */
function overlap(one: AnyHandler, other: AnyHandler, origin: string): boolean {
  const [a, b] = [detailsOf(one), detailsOf(other)]
  if (a.operationType && b.operationType) {
    const isSame = a.operationType === b.operationType && a.operationName === b.operationName
    return isSame || a.operationType === 'all' || b.operationType === 'all'
  }
  const shareMethod = a.method === b.method || [a, b].some((it) => String(it.method) === '/.+/')
  return shareMethod && (takes(a.path, b.path, origin) || takes(b.path, a.path, origin))
}

/** Whether a pattern matches another, read as if it were an address. */
function takes(pattern: unknown, other: unknown, origin: string): boolean {
  if (!isPath(pattern) || typeof other !== 'string') return false
  try {
    const url = new URL(other.replace(/^\*(?=\/)/, ''), origin)
    return compilePath(pattern).match(splitUrl(url.href), `${origin}/*`) !== undefined
  } catch {
    // A pattern such as `http://localhost:*` is no address.
    return pattern === other
  }
}
