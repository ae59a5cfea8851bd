import {
  FAULTS,
  labelOfRoute,
  withForced,
  withHandlerOn,
  withoutRoute,
  type Behaviour,
  type Choices,
  type Reply,
  type Route,
} from '../../steering/choices.ts'

export interface Described {
  readonly text: string
  readonly reply?: Reply | undefined
  /** The choices with this one taken back. */
  readonly without: Choices
}

/** One line for each choice. */
export function describeChoices(choices: Choices): Described[] {
  const { scenario, latency, offline, off, forced, routes } = choices
  const general: Array<[isSet: boolean, text: string, unset: Partial<Choices>]> = [
    [offline, 'Offline', { offline: false }],
    [scenario !== undefined, `Scenario: ${scenario}`, { scenario: undefined }],
    [latency > 0, `Latency: ${formatDuration(latency)}`, { latency: 0 }],
  ]
  return [
    ...general
      .filter(([isSet]) => isSet)
      .map(([, text, unset]) => ({ text, without: { ...choices, ...unset } })),
    ...routes.map((route) => ({
      text: `Route: ${labelOfRoute(route)} → ${describeRoute(route)}`,
      reply: route.reply,
      without: withoutRoute(choices, route),
    })),
    ...forced.map((it) => ({
      text: `${it.endpoint} → ${describeBehaviour(it)}`,
      reply: it.reply,
      without: withForced(choices, it.endpoint),
    })),
    ...off.map((id) => ({ text: `Off: ${id}`, without: withHandlerOn(choices, id, true) })),
  ]
}

/** Such as `503 after 2 s`. */
export function describeBehaviour({ reply, delay }: Behaviour): string {
  if (!reply) return `${formatDuration(delay)} late`
  const outcome = 'fault' in reply ? FAULTS[reply.fault] : String(reply.status)
  return delay > 0 ? `${outcome} after ${formatDuration(delay)}` : outcome
}

export function describeRoute(route: Route): string {
  const limit = route.times === 1 ? ', once' : route.times ? `, ${route.times} times` : ''
  return describeBehaviour(route) + limit
}

export function formatDuration(milliseconds: number): string {
  const rounded = Math.round(milliseconds)
  return rounded < 1000 ? `${rounded} ms` : `${Number((rounded / 1000).toFixed(2))} s`
}
