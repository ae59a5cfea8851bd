// The JSON API with which other programs steer a mock, and ask what it has seen.
import { isRecord } from '../../core/base/json.ts'
import { invalidOption } from '../../core/base/option-check.ts'
import { journalOf } from '../../core/journal/journal.ts'
import { failuresOf } from '../../core/scope/failures.ts'
import { done, json, refuse, type Endpoints } from './endpoints.ts'
import { readJson } from './json-body.ts'
import { listed } from './listed-request.ts'
import type { SteeredMock } from './steered-mock.ts'

export function publicEndpoints(steered: SteeredMock): Endpoints {
  const { mock, api } = steered
  const scenario = (): Response => json({ name: api.scenario() ?? null, names: api.scenarios() })
  return {
    requests: {
      async GET(): Promise<Response> {
        const journal = journalOf(mock.scope())
        const isPartial = journal.mayHaveDropped(() => true)
        const response = json(
          await Promise.all(journal.recordings.map((it) => listed(it, steered.sideOf(it)))),
        )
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
      GET: () => json(steered.routes),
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
  }
}

function nameIn(body: unknown): string | undefined {
  if (isRecord(body) && body.name === null) return undefined
  if (isRecord(body) && typeof body.name === 'string') return body.name
  throw invalidOption('Send {"name": "outage"} to choose a scenario, or {"name": null} for none.')
}
