// A change of choices. Several tabs and programs steer one mock, so each sends only what it has
// changed, and leaves alone what another chose a moment ago.
import { readChoiceFields } from './choices-format.ts'
import { keyOfRoute, type Choices, type Route } from './choices.ts'

type Field = 'scenario' | 'latency' | 'offline'

export interface ChoicesEdit {
  /** The keys, as `keysOf` gives them, of the choices to take back. */
  readonly remove: readonly string[]
  /** The choices to make. A field that holds its default value changes nothing. */
  readonly add: Choices
}

export function editBetween(before: Choices, after: Choices): ChoicesEdit {
  const changed = <Name extends Field>(name: Name): Choices[Name] | undefined =>
    before[name] === after[name] ? undefined : after[name]
  const add: Choices = {
    scenario: changed('scenario'),
    latency: changed('latency') ?? 0,
    offline: changed('offline') ?? false,
    off: after.off.filter((id) => !before.off.includes(id)),
    forced: after.forced.filter((it) => !before.forced.includes(it)),
    routes: routesToPutInFront(before.routes, after.routes),
  }
  const kept = keysOf(after)
  return { remove: keysOf(before).filter((key) => !kept.includes(key)), add }
}

/** Routes that the edit leaves alone stay the same objects, so they keep their count of uses. */
export function applyEdit(choices: Choices, { remove, add }: ChoicesEdit): Choices {
  const gone = new Set([...remove, ...keysOf(add)])
  return {
    scenario: gone.has('scenario') ? add.scenario : choices.scenario,
    latency: gone.has('latency') ? add.latency : choices.latency,
    offline: gone.has('offline') ? add.offline : choices.offline,
    off: [...choices.off.filter((id) => !gone.has(`off ${id}`)), ...add.off],
    forced: [...choices.forced.filter((it) => !gone.has(`forced ${it.endpoint}`)), ...add.forced],
    routes: [...add.routes, ...choices.routes.filter((it) => !gone.has(`route ${keyOfRoute(it)}`))],
  }
}

/** Throws an error that names the first thing that is wrong. */
export function readEdit(value: unknown): ChoicesEdit {
  const { remove, add } = Object(value) as Record<string, unknown>
  if (!Array.isArray(remove) || remove.some((key) => typeof key !== 'string') || !add) {
    throw new Error('An edit must be an object with a list of texts as "remove", and an "add".')
  }
  return { remove, add: readChoiceFields(add) }
}

function keysOf({ scenario, latency, offline, off, forced, routes }: Choices): string[] {
  return [
    ...(scenario === undefined ? [] : ['scenario']),
    ...(latency > 0 ? ['latency'] : []),
    ...(offline ? ['offline'] : []),
    ...off.map((id) => `off ${id}`),
    ...forced.map(({ endpoint }) => `forced ${endpoint}`),
    ...routes.map((route) => `route ${keyOfRoute(route)}`),
  ]
}

/** A route is only ever added at the front, so all that come before a new or moved one are sent. */
function routesToPutInFront(before: readonly Route[], after: readonly Route[]): Route[] {
  const places = after.map((route) => before.indexOf(route))
  const last = places.findLastIndex((it, at) => it === -1 || it > (places[at + 1] ?? Infinity))
  return after.slice(0, last + 1)
}
