import {
  keyOfRoute,
  labelOfRoute,
  placeOfRoute,
  withForced,
  withHandlerOn,
  withoutRoute,
  type Behaviour,
  type Route,
} from '../../steering/choices.ts'
import type { Answerer, HandlerView } from '../../steering/views.ts'
import { describeBehaviour, describeRoute } from '../choices/describe.ts'
import type { Session } from '../session.ts'
import { button, closeButton, h, plural, select, type Child } from './dom.ts'

type Source = Pick<Answerer, 'kind' | 'key'>

export interface Row {
  readonly element: HTMLElement
  /** The requests of this answerer are its hits. */
  readonly source: Source
  showHits(count: number): void
}

const failure = (status: number, message: string): Behaviour => ({
  delay: 0,
  reply: { status, contentType: 'application/json', body: JSON.stringify({ message }) },
})

/** What people most often want, one choice away. The editor does the rest. */
const PRESETS: ReadonlyArray<Behaviour> = [
  failure(401, 'Unauthorized'),
  failure(403, 'Forbidden'),
  failure(404, 'Not Found'),
  failure(429, 'Too Many Requests'),
  failure(500, 'Internal Server Error'),
  failure(503, 'Service Unavailable'),
  { delay: 0, reply: { fault: 'reset' } },
  { delay: 3000 },
]

export function handlerRow(session: Session, listed: HandlerView, onEdit: () => void): Row {
  const { id, place, isSocket } = listed
  const isOn = !session.choices.off.includes(id)
  const toggle = h('input', {
    type: 'checkbox',
    role: 'switch',
    checked: isOn,
    'aria-label': id,
    'data-key': `switch ${id}`,
  })
  toggle.addEventListener('change', () =>
    session.choose(withHandlerOn(session.choices, id, toggle.checked)),
  )
  const name = isSocket ? h('span', { class: 'name' }, id) : nameButton(id, onEdit)
  const row = rowOf(
    { kind: 'handler', key: id },
    toggle,
    name,
    place,
    !isSocket && presetPicker(session, listed),
  )
  row.element.classList.toggle('is-off', !isOn)
  return row
}

export function routeRow(session: Session, route: Route, onEdit: () => void): Row {
  const label = labelOfRoute(route)
  const remove = closeButton(`Remove ${label}`, () =>
    session.choose(withoutRoute(session.choices, route)),
  )
  const behaviour = h('span', { class: 'outcome is-chosen' }, describeRoute(route))
  const source = { kind: 'route', key: keyOfRoute(route) } as const
  return rowOf(source, remove, nameButton(label, onEdit), placeOfRoute(route), behaviour)
}

function presetPicker(session: Session, { id, endpoint }: HandlerView): HTMLElement {
  const forced = session.choices.forced.find((it) => it.endpoint === endpoint)
  const current = forced && describeBehaviour(forced)
  const behaviours = new Map(PRESETS.map((it) => [describeBehaviour(it), it]))
  if (forced) behaviours.set(current!, forced)
  const picker = select(
    { 'aria-label': `Force ${id}`, 'data-key': `force ${id}`, class: forced && 'is-active' },
    [['', 'As written'], ...Array.from(behaviours.keys(), (label) => [label, label] as const)],
    (label) => {
      // Forcing a handler that stays off would do nothing.
      const choices = label ? withHandlerOn(session.choices, id, true) : session.choices
      void session.choose(withForced(choices, endpoint, behaviours.get(label)))
    },
  )
  picker.value = current ?? ''
  return picker
}

function nameButton(label: string, onEdit: () => void): HTMLElement {
  return button(label, onEdit, {
    class: 'name',
    'aria-label': `Edit ${label}`,
    title: `Edit ${label}`,
  })
}

function rowOf(source: Source, lead: Child, name: Child, place: string, control: Child): Row {
  const hits = h('span', { class: 'hits' })
  const where = h('span', { class: 'place', title: place }, place)
  return {
    source,
    element: h('li', {}, lead, h('div', {}, name, where), hits, control),
    showHits(count) {
      hits.textContent = plural(count, 'hit')
      hits.classList.toggle('is-quiet', count === 0)
    },
  }
}
