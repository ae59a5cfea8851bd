import { curlOf } from '../export/curl-command.ts'
import { codeOfRoute } from '../export/handler-code.ts'
import { routeFrom } from '../export/route-from-request.ts'
import type { Entry } from '../log/entry.ts'
import { isEarlier } from '../log/origin.ts'
import type { Session } from '../session.ts'
import { button, h } from './dom.ts'
import { copy } from './hand-over.ts'
import type { Edit } from './handlers-tab.ts'

export function requestActions(session: Session, entry: Entry, edit: Edit): HTMLElement {
  const { answerer } = entry
  const isAnswered = entry.outcome !== 'unhandled' && entry.outcome !== 'passthrough'
  const label = isAnswered && answerer && answerer.kind !== 'offline' ? 'Override' : 'Mock this'
  const copyCode = async (): Promise<void> => {
    const { route, caveat } = await routeFrom(entry)
    await copy(session, 'handler', codeOfRoute(route), caveat)
  }
  const copyCurl = async (): Promise<void> => {
    const before = session.entries.filter((it) => it !== entry && it.startedAt <= entry.startedAt)
    const { command, caveat } = await curlOf(entry, before)
    await copy(session, 'command', command, caveat)
  }
  const resend = async (): Promise<void> => {
    const status = await session.link.sendAgain(entry)
    session.say({ text: `Sent it again, and got ${status}.` })
  }
  return h(
    'span',
    { class: 'actions' },
    button(label, () => edit(entry), { class: 'primary' }),
    // A request of the preserved log has lost its credentials, so it would not be the same request.
    !isEarlier(entry) &&
      button('Send again', () => session.attempt('Sending it again failed.', resend)),
    button('Copy as code', copyCode),
    button('Copy as cURL', () => session.attempt('There is no command.', copyCurl)),
  )
}
