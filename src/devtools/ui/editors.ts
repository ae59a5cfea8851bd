import { messageOf } from '../../core/base/errors.ts'
import { readBehaviour, readRoute } from '../../steering/choices-format.ts'
import {
  withForced,
  withHandlerOn,
  withoutRoute,
  withRoute,
  type Answer,
  type Choices,
  type Route,
} from '../../steering/choices.ts'
import type { HandlerView } from '../../steering/views.ts'
import { codeOfForced, codeOfRoute } from '../export/handler-code.ts'
import { BLANK_ANSWER } from '../export/route-from-request.ts'
import type { Session } from '../session.ts'
import { behaviourFields, field, textInput } from './behaviour-fields.ts'
import { button, h, type Child } from './dom.ts'
import { copy } from './hand-over.ts'

/** The functions throw if what is typed is not valid. */
interface Editor {
  readonly fields: Child[]
  applied(): Choices
  readonly code: (() => string) | undefined
  readonly undo: readonly [label: string, undone: () => Choices] | undefined
}

export function routeEditor(session: Session, route: Route, close: () => void): HTMLElement {
  const method = textInput(route.method)
  const path = textInput(route.path, { placeholder: '/api/users/:id', 'data-first': !route.path })
  const operation = textInput(route.operationName ?? '')
  const times = h('input', { type: 'number', min: 1, value: route.times })
  const behaviour = behaviourFields(route, BLANK_ANSWER, false)
  const read = (): Route =>
    readRoute({
      method: method.value.trim(),
      path: path.value.trim(),
      operationName: operation.value.trim(),
      times: times.value ? Number(times.value) : undefined,
      ...behaviour.read(),
    })
  const isSaved = session.choices.routes.includes(route)
  const others = (): Choices => (isSaved ? withoutRoute(session.choices, route) : session.choices)
  const address = h(
    'div',
    { class: 'address' },
    field('Method', method),
    field('Path', path, 'wide'),
    route.operationName && field('Operation', operation, 'medium'),
    route.times !== undefined && field('Times', times),
  )
  return formOf(session, close, {
    fields: [address, ...behaviour.elements],
    applied: () => withRoute(others(), read()),
    code: () => codeOfRoute(read()),
    undo: isSaved ? ['Remove', others] : undefined,
  })
}

export function handlerEditor(
  session: Session,
  { declared, id, endpoint }: HandlerView,
  example: Answer,
  close: () => void,
): HTMLElement {
  const forced = session.choices.forced.find((it) => it.endpoint === endpoint)
  const initial = forced ?? { delay: 0, reply: example }
  const { elements, read } = behaviourFields(initial, example, true)
  const hasCode = codeOfForced(declared, initial) !== undefined
  return formOf(session, close, {
    fields: elements,
    applied: () =>
      withForced(withHandlerOn(session.choices, id, true), endpoint, readBehaviour(read())),
    code: hasCode ? () => codeOfForced(declared, readBehaviour(read()))! : undefined,
    undo: forced && ['Restore', () => withForced(session.choices, endpoint)],
  })
}

function formOf(session: Session, close: () => void, editor: Editor): HTMLElement {
  const { fields, applied, code, undo } = editor
  const problem = h('p', { class: 'is-bad', role: 'alert' })
  const checked = (action: () => unknown) => (): void => {
    try {
      problem.textContent = ''
      action()
    } catch (error) {
      problem.textContent = messageOf(error)
    }
  }
  const finish = (choices: () => Choices): (() => void) =>
    checked(() => {
      // If the mock refuses the choice, the editor stays open with all that was typed.
      void session.choose(choices()).then((isTaken) => isTaken && close())
    })
  const apply = finish(applied)
  const footer = h(
    'footer',
    {},
    button('Apply', apply, { class: 'primary' }),
    code &&
      button(
        'Copy as code',
        checked(() => copy(session, 'handler', code())),
      ),
    undo && button(undo[0], finish(undo[1])),
    problem,
  )
  // No <form>, which a sandboxed frame refuses to submit.
  const form = h('div', { class: 'editor' }, h('div', { class: 'fields' }, ...fields), footer)
  form.addEventListener('keydown', (event) => {
    const isOneLine = event.target instanceof HTMLInputElement
    if (event.key !== 'Enter' || event.isComposing) return
    if (!isOneLine && !event.ctrlKey && !event.metaKey) return
    event.preventDefault()
    apply()
  })
  return form
}
