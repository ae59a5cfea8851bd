import { readVersioned } from '../../steering/choices-format.ts'
import { KEYS, load, save } from '../choices/storage.ts'
import type { Session } from '../session.ts'
import { activeChoices, countActive, noticeBar, problemBar, rivalNotes } from './active-choices.ts'
import { conditions } from './conditions.ts'
import { button, closeButton, fill, h, plural } from './dom.ts'
import { handlersTab } from './handlers-tab.ts'
import { requestsTab } from './requests-tab.ts'
import { resizer } from './resizer.ts'
import { createTabs } from './tabs.ts'

const DEFAULT_HEIGHT = 400

/** The dock and the button that opens it. `signal` aborts when the panel is unmounted. */
export function createDock(session: Session, signal: AbortSignal): HTMLElement[] {
  const { fillsPage } = session
  let { isOpen, height } = loadPosition()
  const handlers = handlersTab(session)
  const requests = requestsTab(session, (subject) => {
    tabs.show(1)
    return handlers.edit(subject)
  })
  const tabs = createTabs([
    { label: 'Requests', panel: requests },
    { label: 'Handlers', panel: handlers.element },
  ])
  const launcher = button('standin', () => toggle(true), { class: 'launcher' })
  const keepClear = roomBelowPage(signal)
  const dock = h(
    'section',
    { class: fillsPage ? 'dock fills-page' : 'dock', 'aria-label': 'standin', tabindex: -1 },
    !fillsPage && resizer(height, (next) => move(isOpen, next)),
    h(
      'header',
      {},
      h('b', { class: 'brand' }, 'standin'),
      tabs.element,
      conditions(session),
      !fillsPage && closeButton('Close the panel', () => toggle(false)),
    ),
    problemBar(session),
    activeChoices(session),
    rivalNotes(session),
    noticeBar(session),
    requests,
    handlers.element,
  )
  dock.addEventListener('keydown', ({ key, defaultPrevented }) => {
    if (key === 'Escape' && !defaultPrevented && !fillsPage) toggle(false)
  })

  function toggle(next: boolean): void {
    move(next, height)
    if (isOpen) tabs.focus()
    else launcher.focus()
  }

  function move(nextIsOpen: boolean, nextHeight: number): void {
    isOpen = nextIsOpen
    height = nextHeight
    save(KEYS.dock, JSON.stringify({ version: 1, isOpen, height }))
    place()
  }

  function place(): void {
    dock.hidden = !isOpen
    launcher.hidden = isOpen
    dock.style.height = `${height}px`
    keepClear(isOpen ? height : 0)
  }

  session.subscribe(() => {
    tabs.setCounts([
      session.allEntries.length,
      session.choices.routes.length + session.setup.handlers.length,
    ])
    const active = countActive(session)
    const missed = session.entries.filter(({ outcome }) => outcome === 'unhandled').length
    launcher.classList.toggle('is-active', active > 0)
    fill(
      launcher,
      h('b', { class: 'brand' }, 'standin'),
      active > 0 && h('span', {}, ` ${plural(active, 'choice')} active`),
      missed > 0 && h('span', { class: 'is-warning' }, ` ${missed} unhandled`),
      session.link.problem && h('span', { class: 'is-bad' }, ' has a problem'),
    )
  })
  if (fillsPage) return [dock]
  place()
  return [launcher, dock]
}

/**
 * Gives a function that sets the room by which the page can scroll clear of the dock.
 * An element in the body would not do, since a framework may render the app after it.
 */
function roomBelowPage(signal: AbortSignal): (height: number) => void {
  const sheet = new CSSStyleSheet()
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet]
  signal.addEventListener('abort', () => {
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((it) => it !== sheet)
  })
  return (height) => {
    const rule = `@media screen { html::after { content: ''; display: block; height: ${height}px } }`
    sheet.replaceSync(height > 0 ? rule : '')
  }
}

function loadPosition(): { isOpen: boolean; height: number } {
  try {
    const { isOpen, height } = readVersioned(load(KEYS.dock) ?? '')
    return { isOpen: isOpen === true, height: Number(height) || DEFAULT_HEIGHT }
  } catch {
    return { isOpen: false, height: DEFAULT_HEIGHT }
  }
}
