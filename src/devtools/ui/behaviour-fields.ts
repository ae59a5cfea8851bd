import { LONGEST_DELAY } from '../../steering/choices-format.ts'
import { FAULTS, type Answer, type Behaviour } from '../../steering/choices.ts'
import { splitHeaderLines, writeHeaderLines } from '../../steering/header-lines.ts'
import { tokensOf } from '../export/json-text.ts'
import { h, select, type Options } from './dom.ts'

export interface BehaviourFields {
  readonly elements: HTMLElement[]
  /** As typed, and not yet checked. */
  read(): object
}

export function field(label: string, control: HTMLElement, size = 'narrow'): HTMLElement {
  return h('label', { class: size }, h('span', {}, label), control)
}

export function textInput(
  value: string,
  attributes: Record<string, string | boolean> = {},
): HTMLInputElement {
  return h('input', { value, spellcheck: 'false', autocomplete: 'off', ...attributes })
}

/** `example` fills the response in where `initial` has none. `hasOwn` offers the handler's own. */
export function behaviourFields(
  initial: Behaviour,
  example: Answer,
  hasOwn: boolean,
): BehaviourFields {
  const { reply } = initial
  const answer = reply && 'status' in reply ? reply : example
  const kinds: Options = [
    ['answer', 'This response'],
    ...(hasOwn ? [['own', 'Its own response'] as const] : []),
    ...Object.entries(FAULTS).map(([kind, label]) => [kind, `Fault: ${label}`] as const),
  ]
  const kind = select({ 'data-first': true }, kinds, update)
  kind.value = !reply ? 'own' : 'fault' in reply ? reply.fault : 'answer'
  const delay = h('input', { type: 'number', min: 0, max: LONGEST_DELAY, value: initial.delay })
  const status = h('input', { type: 'number', min: 200, max: 599, value: answer.status })
  const contentType = textInput(answer.contentType)
  const headers = h(
    'textarea',
    { spellcheck: 'false', rows: 2, placeholder: 'Name: value, one on each line' },
    writeHeaderLines(answer.headers),
  )
  const body = h('textarea', { spellcheck: 'false' }, answer.body)
  // Only a hint, since broken JSON is a fair thing to try an app with.
  const hint = h('span', { class: 'hint is-warning', 'aria-live': 'polite' })
  const answerFields = [
    field('Status', status),
    field('Content type', contentType, 'wide'),
    field('Headers', headers, 'headers'),
    h('div', { class: 'body' }, field('Body', body, 'wide'), hint),
  ]

  function update(): void {
    for (const it of answerFields) it.hidden = kind.value !== 'answer'
    const isBroken = /json/.test(contentType.value) && body.value && !tokensOf(body.value)
    hint.textContent = isBroken ? 'This is not valid JSON. It will be sent as it is.' : ''
  }

  function readReply(): object | undefined {
    if (kind.value === 'own') return undefined
    if (kind.value !== 'answer') return { fault: kind.value }
    return {
      status: Number(status.value),
      contentType: contentType.value.trim(),
      headers: splitHeaderLines(headers.value),
      body: body.value,
    }
  }

  body.addEventListener('input', update)
  contentType.addEventListener('input', update)
  update()
  return {
    elements: [field('Answer with', kind, 'medium'), field('Delay, ms', delay), ...answerFields],
    read: () => ({ delay: Number(delay.value), reply: readReply() }),
  }
}
