import { messageOf, StandinError } from '../../core/base/errors.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { PANEL_ROUTES } from '../../steering/wire.ts'
import { problem } from '../http-server/problem.ts'
import { BodyTooLarge } from './json-body.ts'
import { CONTROL_PATH } from './paths.ts'

type Action = (request: Request, id: string) => Response | Promise<Response>

/** By their path under `CONTROL_PATH`, which may end in `/:id`, and then by method. */
export type Endpoints = Readonly<Record<string, Readonly<Record<string, Action>>>>

export const UNCACHED = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' }

/** Only the `documented` ones are named to a client that asks for an unknown path. */
export function routerOf(
  documented: Endpoints,
  others: Endpoints,
): (request: Request) => Promise<Response> {
  const endpoints = new Map(Object.entries({ ...documented, ...others }))
  return async (request) => {
    const path = new URL(request.url).pathname.slice(CONTROL_PATH.length)
    const [, name = path, id] = path.startsWith(PANEL_ROUTES)
      ? []
      : (/^([^/]+)\/([^/]+)$/.exec(path) ?? [])
    const actions = endpoints.get(id ? `${name}/:id` : name)
    if (!actions) {
      const names = Object.keys(documented).join(', ')
      return refuse(404, `Under ${CONTROL_PATH} there are only: ${names}.`)
    }
    const allow = Object.keys(actions).join(', ')
    if (!Object.hasOwn(actions, request.method)) {
      const response = refuse(405, `${CONTROL_PATH}${name} takes ${allow}.`)
      response.headers.set('allow', allow)
      return response
    }
    try {
      return await actions[request.method]!(request, id!)
    } catch (error) {
      if (error instanceof BodyTooLarge) return refuse(413, error.message)
      return refuse(error instanceof StandinError ? 400 : 500, messageOf(error))
    }
  }
}

export function refuse(status: number, reason: string): Response {
  return problem(status, reason, 'application/json')
}

export function json(body: object, status: number = 200): Response {
  return HttpResponse.json(body, { status, headers: UNCACHED })
}

export function done(): Response {
  return new HttpResponse(null, { status: 204, headers: UNCACHED })
}
