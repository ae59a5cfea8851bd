import { messageOf } from '../../core/base/errors.ts'
import type { Answerer } from '../../steering/views.ts'
import type { Entry } from '../log/entry.ts'
import { isEarlier, isSocket } from '../log/origin.ts'
import type { Session } from '../session.ts'
import { bodyView, framesView } from './body-view.ts'
import { decodableBody } from './decodable-body.ts'
import { h, section, type Child } from './dom.ts'
import type { Edit } from './handlers-tab.ts'
import { requestActions } from './request-actions.ts'
import { summarise } from './request-summary.ts'

export interface Details {
  readonly title: string
  readonly content: Child[]
  /** Shows the frames and the decoded messages that have come since. */
  refresh(): void
  /** Stops following bodies that are still streaming. */
  stop(): void
}

const ALLOWED_MISS =
  'No handler matched, and onUnhandledRequest let it through. Set that to "warn" to see which handlers came close.'

const NOT_IN_JOURNAL =
  'The journal did not keep it: it broke off, is too large, or is a real stream or file.'
const NOT_PRESERVED = 'Only the short text bodies of API calls are preserved.'
const EARLIER = {
  page: 'An earlier page made this request. Its credentials are redacted.',
  run: 'The mocks have since started again or dropped this request. Its credentials are redacted.',
}

export function requestDetails(session: Session, entry: Entry, edit: Edit): Details {
  const { request, response, answerer, remote } = entry
  const { method, address, status, outcome, tone, time, isFailure } = summarise(entry)
  const reading = new AbortController()
  const frames = entry.frames && framesView(entry.frames, entry.startedAt)
  const hasBody = !/^(GET|HEAD)$/.test(request.method)
  const whyMissing = isEarlier(entry) ? NOT_PRESERVED : NOT_IN_JOURNAL
  const rawView = (message: Request | Response): HTMLElement =>
    bodyView(message, whyMissing, reading.signal)
  const bodies = [
    !isSocket(entry) && response && decodableBody(entry, 'response', () => rawView(response)),
    (hasBody || entry.decoded) &&
      decodableBody(entry, 'request', hasBody ? () => rawView(request) : undefined),
  ].filter((it) => typeof it === 'object')
  const refreshBodies = (): void => bodies.forEach((it) => it.refresh())
  const explanations = isEarlier(entry)
    ? [h('p', { class: 'source' }, h('span', {}, EARLIER[entry.era]))]
    : [entry.outcome === 'unhandled' && switchedOffNote(session, entry), problemOf(entry)]
  const facts = h(
    'div',
    { class: 'facts' },
    h('b', { class: isFailure ? 'is-bad' : undefined }, `${status} ${response?.statusText ?? ''}`),
    h('span', { class: `outcome is-${tone}` }, outcome),
    entry.side === 'server' && h('span', { class: 'side' }, 'server-side'),
    time && h('span', {}, time),
    h('span', {}, new Date(entry.startedAt).toLocaleTimeString()),
    !isSocket(entry) && requestActions(session, entry, edit),
  )
  return {
    title: `${method} ${address}`,
    content: [
      facts,
      answerer && answererLine(answerer),
      ...explanations,
      frames && section('Frames', frames.element),
      ...bodies.map((it) => it.element),
      pairs('Query', [...new URL(request.url).searchParams]),
      response && pairs('Response headers', [...response.headers]),
      pairs('Request headers', [...request.headers]),
    ],
    refresh() {
      frames?.refresh()
      refreshBodies()
      // The panel's own bar tells of a mock that does not answer.
      if (frames) remote?.loadFrames().then(frames.refresh, () => {})
      if (entry.decoded) remote?.loadDecoded().then(refreshBodies, () => {})
    },
    stop: () => reading.abort(),
  }
}

function answererLine({ label, place }: Answerer): HTMLElement {
  return h('p', { class: 'source' }, h('code', {}, label), ' ', h('span', {}, place))
}

/** The diagnosis knows only the handlers that are on. */
function switchedOffNote({ link, choices }: Session, entry: Entry): HTMLElement {
  const note = h('p', { class: 'problem', hidden: true })
  const show = (ids: string[]): void => {
    note.hidden = ids.length === 0
    note.append(...ids.map((id) => `${id} matches it, but is switched off. `))
  }
  if (choices.off.length > 0) link.switchedOffFor(entry).then(show, () => {})
  return note
}

function problemOf({ outcome, diagnosis, error }: Entry): Child {
  if (outcome === 'unhandled') {
    const text = (diagnosis ?? ALLOWED_MISS).replaceAll(`${location.origin}/`, '/')
    return h('pre', { class: 'problem' }, text)
  }
  if (error === undefined) return undefined
  const stack = error instanceof Error ? (error.stack ?? '') : ''
  // Only V8 starts a stack with the message.
  const text = stack.includes(messageOf(error)) ? stack : `${messageOf(error)}\n${stack}`
  return h('pre', { class: 'problem is-bad' }, text)
}

function pairs(title: string, entries: Array<[string, string]>): Child {
  const items = entries.flatMap(([name, value]) => [h('dt', {}, name), h('dd', {}, value)])
  return entries.length > 0 && section(title, h('dl', {}, ...items))
}
