import { redactText } from '../../sources/har/redact-har.ts'
import { NO_CHOICES } from '../../steering/choices.ts'
import { describeChoices } from '../choices/describe.ts'
import { linkTo } from '../choices/share-link.ts'
import type { Notice } from '../link/mock-link.ts'
import type { Session } from '../session.ts'
import { button, closeButton, fill, h } from './dom.ts'
import { copy } from './hand-over.ts'

const WHY_RELOAD = 'What the page shows was loaded before this change.'

export function countActive({ choices, setup }: Session): number {
  return describeChoices(choices).length + (setup.har ? 1 : 0)
}

/** A strip that shows every choice for as long as it holds. */
export function activeChoices(session: Session): HTMLElement {
  const strip = h('div', { class: 'active', role: 'group', 'aria-label': 'Active choices' })
  const share = (): Promise<unknown> =>
    session.attempt('There is no link.', () =>
      copy(session, 'link', linkTo(session.choices, redactText(location.href))),
    )
  const reload = async (): Promise<void> => {
    // A choice that is still on its way must reach the mock before the next page asks it.
    await session.link.refresh()
    await session.finishLog()
    location.reload()
  }
  const clear = (): void => {
    if (session.setup.har) session.dropHar()
    void session.choose(NO_CHOICES)
  }

  session.subscribe((change) => {
    if (change !== 'setup') return
    const { choices, har } = session.setup
    const chips = describeChoices(choices).map(({ text, without }) =>
      chip(text, () => session.choose(without)),
    )
    const canShare = chips.length > 0
    if (har) chips.push(chip(`HAR: ${har.name}`, () => session.dropHar()))
    const offersReload = session.isWorthReloading()
    strip.hidden = chips.length === 0 && !offersReload
    if (strip.hidden) return fill(strip)
    fill(
      strip,
      chips.length > 0 && h('b', { class: 'count', title: 'Active choices' }, String(chips.length)),
      chips.length > 0 ? h('ul', {}, ...chips) : h('p', {}, 'No choice is active now.'),
      offersReload && button('Reload page', reload, { class: 'primary', title: WHY_RELOAD }),
      canShare && button('Copy link', share),
      chips.length > 0 && button('Clear all', clear),
    )
  })
  return strip
}

/** Says which wins, where a scenario and a forced handler want the same requests. */
export function rivalNotes(session: Session): HTMLElement {
  const notes = h('div', { class: 'rivals', role: 'status' })
  session.subscribe((change) => {
    if (change !== 'setup') return
    const lines = session.setup.rivals
    // A screen reader would read the same text out again.
    if (lines.join('') !== notes.textContent) fill(notes, ...lines.map((it) => h('p', {}, it)))
  })
  return notes
}

/** Says what is wrong with the mock or the way to it, for as long as it is. */
export function problemBar(session: Session): HTMLElement {
  const bar = h('div', { class: 'trouble', 'aria-live': 'assertive' })
  session.subscribe(() => {
    const { problem = '' } = session.link
    if (problem !== bar.textContent) fill(bar, problem && h('pre', { tabindex: 0 }, problem))
  })
  return bar
}

function chip(text: string, undo: () => void): HTMLElement {
  return h('li', {}, h('span', { title: text }, text), closeButton(`Undo ${text}`, undo))
}

const NOTICE_MILLISECONDS = 5000

/** Says how the last action went. Good news goes away by itself. */
export function noticeBar(session: Session): HTMLElement {
  const bar = h('div', { class: 'notices', 'aria-live': 'polite' })
  let shown: Notice | undefined
  session.subscribe(() => {
    const { notice } = session
    if (notice === shown) return
    shown = notice
    if (!notice) return fill(bar)
    const { text, isError, isWarning, toCopy } = notice
    const dismiss = (): unknown => session.notice === notice && session.say(undefined)
    const box = toCopy ? h('textarea', { readonly: true, 'aria-label': text }, toCopy) : undefined
    const look = isError ? 'notice is-bad' : isWarning ? 'notice is-warning' : 'notice'
    fill(bar, h('div', { class: look }, h('p', {}, text, box), closeButton('Dismiss', dismiss)))
    box?.select()
    if (!isError && !isWarning && !box) setTimeout(dismiss, NOTICE_MILLISECONDS)
  })
  return bar
}
