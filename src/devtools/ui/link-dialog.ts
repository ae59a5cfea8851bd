import { messageOf } from '../../core/base/errors.ts'
import { writeHeaderLines } from '../../steering/header-lines.ts'
import { describeChoices, type Described } from '../choices/describe.ts'
import { readPayload, takePayload } from '../choices/share-link.ts'
import type { Session } from '../session.ts'
import { button, fill, h, type Child } from './dom.ts'

/** If the page was opened by a shared link, shows all that it would do and asks first. */
export function askAboutLink(session: Session, root: ShadowRoot): void {
  const payload = takePayload()
  if (payload === undefined) return
  root.querySelector('dialog')?.close()
  const dialog = h('dialog', { 'aria-labelledby': 'link-title' })
  const title = (text: string): Child => h('h2', { id: 'link-title' }, text)
  const dismiss = (label: string): Child => button(label, () => dialog.close(), { autofocus: true })

  try {
    const choices = readPayload(payload)
    const apply = async (): Promise<void> => {
      // So that the link replaces all the present choices, even one that another tab has just made.
      await session.link.refresh()
      const isTaken = await session.choose(choices)
      // The app has made its first requests without them. Unsaved, they would not outlast a reload.
      if (isTaken && session.link.outlastsReload) location.reload()
      else dialog.close()
    }
    fill(
      dialog,
      title('Apply the mocks from this link?'),
      h(
        'p',
        {},
        'They replace the present choices and reload the page. Apply them only if you trust the sender.',
      ),
      h('ul', { tabindex: 0, 'aria-label': 'Choices' }, ...describeChoices(choices).map(itemOf)),
      h('footer', {}, dismiss('Ignore'), button('Apply', apply, { class: 'primary' })),
    )
  } catch (error) {
    fill(
      dialog,
      title('The mocks in this link cannot be read'),
      h('p', {}, messageOf(error)),
      h('footer', {}, dismiss('Close')),
    )
  }
  dialog.addEventListener('close', () => dialog.remove())
  root.append(dialog)
  dialog.showModal()
}

function itemOf({ text, reply }: Described): HTMLElement {
  const parts =
    reply && 'body' in reply ? [reply.contentType, writeHeaderLines(reply.headers), reply.body] : []
  const answer = parts.filter(Boolean).join('\n').trim()
  return h('li', {}, text, answer && h('pre', {}, answer))
}
