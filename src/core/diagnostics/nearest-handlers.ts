import type { Exchange } from '../exchange/exchange.ts'
import { answersRequests, type AnyHandler } from '../handlers/any-handler.ts'
import { mismatchesOf } from '../handlers/conditions/conditions.ts'
import { describeMismatch } from '../handlers/conditions/describe-mismatch.ts'
import { declarationOf, optionsOf } from '../handlers/declaration.ts'
import { limitOf } from '../handlers/handler-options.ts'
import { routeOf, type Difference, type MissExplanation } from '../handlers/route.ts'
import { splitUrl } from '../http/url.ts'
import type { Path } from '../routing/path-params.ts'
import { isPath } from '../routing/path-pattern.ts'
import { handlersOf } from '../scope/handler-set.ts'
import type { Scope } from '../scope/scope.ts'
import { labelOf } from './handler-label.ts'
import { urlDifferences } from './url-differences.ts'

const MOST_SHOWN = 3
/** A handler that is further off than this was not meant for the request. */
const FURTHEST = 4

/** Lists the handlers that came closest to an unhandled request. Empty if none came close. */
export async function describeNearest(
  exchange: Exchange,
  scope: Scope,
  miss: MissExplanation | undefined,
): Promise<string> {
  const near: Array<{ handler: AnyHandler; differences: Difference[]; distance: number }> = []
  for (const handler of handlersOf(scope).list()) {
    let differences = addressDifferences(handler, exchange, miss)
    if (differences?.length === 0) differences = await reasonsToDecline(handler, exchange, scope)
    if (!differences) continue
    const distance = differences.reduce((sum, difference) => sum + difference.distance, 0)
    if (distance <= FURTHEST) near.push({ handler, differences, distance })
  }
  near.sort((a, b) => a.distance - b.distance)

  const lines = near.slice(0, MOST_SHOWN).map(({ handler, differences }) => {
    const texts = differences.slice(0, MOST_SHOWN).map(({ text }) => text)
    if (differences.length > MOST_SHOWN) texts.push(`and ${differences.length - MOST_SHOWN} more`)
    return `  ${[labelOf(handler), ...texts].join('\n    - ')}\n`
  })
  return lines.length > 0
    ? `The nearest handlers, and how the request differs:\n${lines.join('')}`
    : ''
}

/** What differs in the method, URL or operation. Gives undefined for an unrelated handler. */
function addressDifferences(
  handler: AnyHandler,
  { incoming, method, url }: Exchange,
  miss: MissExplanation | undefined,
): Difference[] | undefined {
  if (answersRequests(handler) === Boolean(incoming.webSocket)) return undefined
  if (incoming.webSocket) {
    const { url: path } = handler as { url?: unknown }
    const asSocket = (href: string): string => href.replace(/^http/, 'ws')
    return typeof path === 'string'
      ? urlDifferences(asSocket(path), splitUrl(asSocket(url.href)))
      : undefined
  }

  const endpoint = routeOf(handler)?.endpoint
  if (endpoint) {
    const inOperation = miss?.compare?.(handler)
    const inUrl = inOperation && urlDifferences(endpoint, url)
    return inUrl && [...inUrl, ...inOperation]
  }

  const info = (handler.info ?? {}) as { method?: string | RegExp; path?: Path }
  if (!info.method) return undefined
  const isSameMethod =
    typeof info.method === 'string'
      ? info.method.toUpperCase() === method.toUpperCase()
      : method.search(info.method) !== -1
  if (!isPath(info.path)) return isSameMethod ? [] : undefined
  const inUrl = urlDifferences(info.path, url)
  const inMethod = { text: `the method is ${method}, expected ${info.method}`, distance: 2 }
  return inUrl && (isSameMethod ? inUrl : [inMethod, ...inUrl])
}

/** Why a handler at the right address did not take the request. */
async function reasonsToDecline(
  handler: AnyHandler,
  exchange: Exchange,
  scope: Scope,
): Promise<Difference[]> {
  const options = optionsOf(handler)
  // This comes before the conditions, because a used-up handler did not read the body, which may
  // never end.
  if (handlersOf(scope).usages.of(handler).uses >= limitOf(options)) {
    const limit = options.times ? `times: ${options.times}` : 'once: true'
    return [{ text: `the handler is used up (${limit})`, distance: 0 }]
  }
  const decode = declarationOf(handler)?.decodeBody
  const mismatches = await mismatchesOf(options, exchange.request, decode).catch(() => [])
  if (mismatches.length === 0) return [{ text: 'its predicate declined', distance: FURTHEST }]
  // All the mismatches together weigh less than a wrong address.
  const distance = 1 / (mismatches.length + 1)
  return mismatches.map((mismatch) => ({ text: describeMismatch(mismatch), distance }))
}
