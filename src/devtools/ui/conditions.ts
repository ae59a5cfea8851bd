import type { Choices } from '../../steering/choices.ts'
import { formatDuration } from '../choices/describe.ts'
import type { Session } from '../session.ts'
import { h, select, setOptions, type Options } from './dom.ts'

const LATENCIES = [0, 100, 400, 1000, 3000, 10_000]

/** The choices that hold for every request: scenario, latency and offline. */
export function conditions(session: Session): HTMLElement {
  const choose = (change: Partial<Choices>): unknown =>
    session.choose({ ...session.choices, ...change })
  const scenario = select({ 'aria-label': 'Scenario' }, [], (name) =>
    choose({ scenario: name || undefined }),
  )
  const latency = select({ 'aria-label': 'Latency' }, [], (value) =>
    choose({ latency: Number(value) }),
  )
  const offline = h('input', { type: 'checkbox', role: 'switch' })
  offline.addEventListener('change', () => choose({ offline: offline.checked }))

  session.subscribe((change) => {
    if (change !== 'setup') return
    const { choices } = session
    const scenarios = scenarioOptions(session)
    setOptions(scenario, scenarios, choices.scenario ?? '')
    scenario.hidden = scenarios.length === 1
    scenario.classList.toggle('is-active', choices.scenario !== undefined)
    setOptions(latency, latencyOptions(choices.latency), String(choices.latency))
    latency.classList.toggle('is-active', choices.latency > 0)
    offline.checked = choices.offline
  })
  return h('div', { class: 'conditions' }, scenario, latency, h('label', {}, offline, 'Offline'))
}

function scenarioOptions({ setup, choices: { scenario: chosen } }: Session): Options {
  const names = setup.scenarios
  const own = chosen === undefined ? setup.scenario : undefined
  const isMissing = chosen !== undefined && !names.includes(chosen)
  return [
    ['', own ? `The app’s: ${own}` : 'No scenario'],
    ...names.map((name) => [name, name] as const),
    ...(isMissing ? [[chosen, `${chosen} (not defined)`] as const] : []),
  ]
}

/** A link may bring a latency that is not among the usual ones. */
function latencyOptions(chosen: number): Options {
  return [...new Set([...LATENCIES, chosen])]
    .sort((a, b) => a - b)
    .map((value) => [String(value), value ? `+${formatDuration(value)}` : 'No latency'])
}
