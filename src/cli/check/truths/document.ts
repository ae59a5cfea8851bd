import { answersRequests, type AnyHandler } from '../../../core/handlers/any-handler.ts'
import type { Operation } from '../../../sources/openapi/operation.ts'
import { PLACEHOLDER, templateOf } from '../../../sources/openapi/routing/path-template.ts'
import { Origins } from '../../../transports/http-server/origins.ts'
import type { OperationFinder } from '../../operations/operation-finder.ts'
import { compareWithOperation } from '../compare-operation.ts'
import type { Mocks, Reply } from '../mocks.ts'
import type { CheckOptions } from '../options.ts'
import { Prober } from '../prober.ts'
import { Results } from '../results.ts'
import {
  inOrderOfAsking,
  isFor,
  NO_ORIGIN,
  routeOf,
  whyNoRoute,
  type Route,
  type Target,
} from '../routes.ts'
import type { Recorded } from './recorded.ts'

/** What a mock may say to a made-up request, while it would answer the app's own. */
const REFUSALS = [400, 401, 403, 404, 406, 409, 415, 422]

/** `ownRequests` are those of mocks that are a recording, which answer no others. */
export async function checkAgainstDocument(
  mocks: Mocks,
  ownRequests: readonly Recorded[] | undefined,
  api: OperationFinder,
  options: CheckOptions,
): Promise<Results> {
  const results = new Results()
  const prober = new Prober(mocks, options)
  const routes = inOrderOfAsking(mocks.handlers.flatMap((handler) => routeOf(handler) ?? []))
  const isOwn = api.ownOrigins(routes)
  const unasked = new Set(api.operations)
  const unmatched: Route[] = []

  function judge({ handler, answer, problem }: Reply, operation: Operation): void {
    if (!answer) return results.skip(handler, problem)
    if (!ownRequests && REFUSALS.includes(answer.status)) {
      return results.skip(
        handler,
        `The mock answers ${answer.status} to a made-up request. Try --param or --header.`,
      )
    }
    results.compare(handler, () => compareWithOperation(handler, answer, operation, options))
  }

  for (const route of routes) {
    const { handler } = route
    const operations = api.find(route)
    if (!isOwn(route.origin)) results.skip(handler, "It is not at the document's server.")
    else if (operations.length === 0) unmatched.push(route)
    else if (ownRequests) {
      for (const { probe } of ownRequests.filter((it) => isFor(route, it.probe))) {
        const reply = await prober.replay(probe)
        if (reply) judge(reply, operations[0]!)
      }
    } else {
      for (const operation of operations) {
        unasked.delete(operation)
        const reply = await prober.askMocks(route, operation)
        // A handler in front may take the request, as `/pets/:id` does that of `/pets/search`.
        if (reply?.handler === handler) judge(reply, operation)
        else
          results.skip(
            handler,
            reply
              ? 'Another handler answers first.'
              : 'No request that meets its conditions could be made.',
          )
      }
    }
  }

  // A RegExp, a wildcard or `/:resource` names no operation, so the remaining ones are tried on them.
  const isOpen = (it: AnyHandler): boolean =>
    answersRequests(it) && !routes.some(({ handler }) => handler === it)
  const open = new Set([...mocks.handlers.filter(isOpen), ...unmatched.map((it) => it.handler)])
  const { named } = new Origins([...open], undefined)
  const reached = new Set<AnyHandler>()
  for (const operation of open.size > 0 && !ownRequests ? unasked : []) {
    for (const route of routesTo(operation, api, named.filter(isOwn))) {
      const reply = await prober.askMocks(route, operation)
      if (!reply || !open.has(reply.handler)) continue
      reached.add(reply.handler)
      judge(reply, operation)
      break
    }
  }

  // If no handler has an operation, it is the wrong document or the wrong prefix, and no drift.
  const isRightDocument = reached.size > 0 || routes.some((it) => api.find(it).length > 0)
  for (const { handler } of unmatched.filter((it) => !reached.has(it.handler))) {
    if (!isRightDocument)
      results.skip(
        handler,
        'Its path is not in the document. If only its prefix differs, give that as --base-url.',
      )
    else
      results.compare(handler, () => [
        { kind: 'operation', message: 'The document has no such operation.' },
      ])
  }
  results.skipRest(mocks.handlers, whyNoRoute)
  return results
}

/** The places at which an app might call an operation. */
function routesTo(
  operation: Operation,
  api: OperationFinder,
  origins: readonly string[],
): Target[] {
  const servers = api.serversOf(operation)
  const own = servers.flatMap(({ origin }) =>
    origin && /^https?:\/\/[\w.:-]+$/.test(origin) ? origin : [],
  )
  const paths = new Set(
    [...servers.map(({ path }) => path), ''].map((base) => base + templateOf(operation).path),
  )
  return [...new Set([...origins, ...own.slice(0, 1), NO_ORIGIN])].flatMap((origin) =>
    [...paths].map((path) => {
      const parts = path
        .split(PLACEHOLDER)
        .map((piece, at) => (at % 2 === 0 ? piece : { param: piece }))
      return { method: operation.method, origin, path, parts }
    }),
  )
}
