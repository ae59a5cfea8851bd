// The handlers that choices call for.
import { fault } from '../core/exchange/fault.ts'
import type { AnyHandler } from '../core/handlers/any-handler.ts'
import { group } from '../core/handlers/groups/group.ts'
import { HttpHandler } from '../core/handlers/http-handler.ts'
import { HttpResponse } from '../core/http/http-response.ts'
import { NO_BODY_STATUSES, type Reply, type Route } from './choices.ts'

const ANY_METHOD = /.+/

export function responseOf(reply: Reply): Response {
  if ('fault' in reply) return fault(reply.fault)
  const { status, contentType, body } = reply
  const headers = (reply.headers ?? []).map(([name, value]): [string, string] => [name, value])
  if (contentType) headers.push(['content-type', contentType])
  const init = { status, headers }
  if (!body || NO_BODY_STATUSES.includes(status)) return new HttpResponse(null, init)
  return HttpResponse.text(body, init)
}

export function routeHandler(
  { method, path, operationName, times }: Route,
  respond: (requestId: string) => Promise<Response>,
): HttpHandler {
  return new HttpHandler(
    method === 'ALL' ? ANY_METHOD : method,
    path,
    ({ request, requestId }) => (isPartOfApp(request) ? undefined : respond(requestId)),
    { times, ...(operationName && { body: { operationName } }) },
  )
}

export function offlineHandler(): HttpHandler {
  return new HttpHandler(ANY_METHOD, '*', ({ request }) =>
    isPartOfApp(request) ? undefined : fault('dns'),
  )
}

/** A browser's HAR holds the app's own modules too, as they were then. */
export function sparingApp(imported: readonly AnyHandler[]): AnyHandler[] {
  return group(
    { around: ({ request }, next) => (isPartOfApp(request) ? undefined : next()) },
    imported,
  )
}

/** These are left alone: no choice may keep the app from loading, and no link may put code in it. */
export function isPartOfApp({ destination }: Request): boolean {
  return /script|worker|worklet|style|font|document|frame|embed|object|json|xslt/.test(destination)
}
