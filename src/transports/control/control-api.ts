// The JSON API with which other programs steer a mock, and ask what it has seen.
import { messageOf, StandinError } from '../../core/base/errors.ts'
import { isRecord } from '../../core/base/json.ts'
import { invalidOption } from '../../core/base/option-check.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { journalOf } from '../../core/journal/journal.ts'
import { failuresOf } from '../../core/scope/failures.ts'
import { problem } from '../http-server/problem.ts'
import { BodyTooLarge, readJson } from './json-body.ts'
import { listed } from './listed-request.ts'
import type { SteeredMock } from './steered-mock.ts'

export const CONTROL_PATH = '/__standin/'

type Action = (request: Request, id: string) => Response | Promise<Response>

/** Gives the function that answers requests under `CONTROL_PATH`. It checks nobody's right to ask. */
export function createControlApi(
  mock: Mock,
  steered: SteeredMock,
): (request: Request) => Promise<Response> {
  const scenario = (): Response => json({ name: steered.chosen.scenario, names: steered.scenarios })
  const endpoints = new Map(
    Object.entries<Record<string, Action>>({
      requests: {
        async GET(): Promise<Response> {
          const journal = journalOf(mock.scope())
          const isPartial = journal.mayHaveDropped(() => true)
          const response = json(await Promise.all(journal.recordings.map(listed)))
          if (isPartial) response.headers.set('standin-partial', 'true')
          return response
        },
      },
      scenario: {
        GET: scenario,
        async PUT(request: Request): Promise<Response> {
          steered.setScenario(nameIn(await readJson(request)))
          return scenario()
        },
      },
      routes: {
        GET: () => json(steered.chosen.routes),
        POST: async (request: Request) => json(steered.addRoute(await readJson(request)), 201),
        DELETE: () => (steered.removeRoutes(), done()),
      },
      'routes/:id': {
        DELETE: (_: Request, id: string) =>
          steered.removeRoutes(id)
            ? done()
            : refuse(404, 'No route has this id. GET routes lists them.'),
      },
      reset: { POST: () => (steered.reset(), done()) },
      verify: {
        GET(): Response {
          const failures = failuresOf(mock.scope())
            .report()
            .map(({ message }) => message)
          return json({ ok: failures.length === 0, failures }, failures.length === 0 ? 200 : 409)
        },
      },
    }),
  )

  return async (request) => {
    const path = new URL(request.url).pathname.slice(CONTROL_PATH.length)
    const [, name = path, id] = /^([^/]+)\/([^/]+)$/.exec(path) ?? []
    const actions = endpoints.get(id ? `${name}/:id` : name)
    if (!actions) {
      return refuse(
        404,
        `Under ${CONTROL_PATH} there are only: ${[...endpoints.keys()].join(', ')}.`,
      )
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

function nameIn(body: unknown): string | null {
  if (isRecord(body) && (body.name === null || typeof body.name === 'string')) return body.name
  throw invalidOption('Send {"name": "outage"} to choose a scenario, or {"name": null} for none.')
}

function json(body: object, status: number = 200): Response {
  const headers = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' }
  return HttpResponse.json(body, { status, headers })
}

function done(): Response {
  return new HttpResponse(null, { status: 204 })
}
