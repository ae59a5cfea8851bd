import type { MockLink } from './link/mock-link.ts'
import { Session } from './session.ts'
import { createDock } from './ui/dock.ts'
import { askAboutLink } from './ui/link-dialog.ts'
import { STYLES } from './ui/styles.ts'

export interface Devtools {
  /** Removes the panel and takes its choices off the worker. They stay saved. */
  unmount(): void
}

interface Placement {
  /** Puts the panel's element in the document. `signal` aborts when the panel is unmounted. */
  attach(host: HTMLElement, signal: AbortSignal): void
  readonly fillsPage?: boolean
}

const TAG = 'standin-devtools'
/** An event, so that it reaches a panel which another copy of this module has mounted. */
const REPLACED = 'standin-replaced'

export function mount(link: MockLink, { attach, fillsPage = false }: Placement): Devtools {
  dispatchEvent(new Event(REPLACED))
  const lifetime = new AbortController()
  const { signal } = lifetime
  const session = new Session(link, fillsPage)
  session.start(signal)

  const host = document.createElement(TAG)
  const root = host.attachShadow({ mode: 'open' })
  // Unlike a <style> element, a constructed sheet needs no exception in a Content Security Policy.
  const sheet = new CSSStyleSheet()
  sheet.replaceSync(STYLES)
  root.adoptedStyleSheets = [sheet]
  root.append(...createDock(session, signal))
  attach(host, signal)
  // The app would take typing in the panel for its own shortcuts.
  for (const type of ['keydown', 'keyup', 'keypress']) {
    host.addEventListener(type, (event) => event.stopPropagation())
  }

  // Earlier than `pagehide`, after which nothing that takes time gets done.
  addEventListener('beforeunload', () => void session.finishLog(), { signal })
  addEventListener('hashchange', () => askAboutLink(session, root), { signal })
  askAboutLink(session, root)

  function unmount(): void {
    lifetime.abort()
    host.remove()
  }
  addEventListener(REPLACED, unmount, { signal })
  return { unmount }
}
