import { describeValue, StandinError } from '../core/base/errors.ts'
import { invalidOption } from '../core/base/option-check.ts'
import type { MockApi } from '../core/mock/mock-api.ts'
import { KEYS } from './choices/storage.ts'
import type { HarSupport } from './export/archive.ts'
import { Session } from './session.ts'
import { createDock } from './ui/dock.ts'
import { askAboutLink } from './ui/link-dialog.ts'
import { STYLES } from './ui/styles.ts'

export interface Devtools {
  /** Removes the panel and takes its choices off the worker. They stay saved. */
  unmount(): void
}

const TAG = 'standin-devtools'
/** An event, so that it reaches a panel which another copy of this module has mounted. */
const REPLACED = 'standin-replaced'
const POLL_MILLISECONDS = 200

export function mount(mock: MockApi, har: HarSupport): Devtools {
  checkArguments(mock)
  document.querySelector(TAG)?.dispatchEvent(new Event(REPLACED))
  const session = new Session(mock, har)
  session.restore()

  const host = document.createElement(TAG)
  const root = host.attachShadow({ mode: 'open' })
  // Unlike a <style> element, a constructed sheet needs no exception in a Content Security Policy.
  const sheet = new CSSStyleSheet()
  sheet.replaceSync(STYLES)
  root.adoptedStyleSheets = [sheet]
  root.append(...createDock(session))
  // Beside the body, which belongs to the app and may not be there yet.
  document.documentElement.append(host)
  // The app would take typing in the panel for its own shortcuts.
  for (const type of ['keydown', 'keyup', 'keypress']) {
    host.addEventListener(type, (event) => event.stopPropagation())
  }

  const lifetime = new AbortController()
  const { signal } = lifetime
  const followOtherTab = ({ key }: StorageEvent): void => {
    // Each by itself, or any choice there would drop a HAR that was too large to save here.
    if (key === null || key === KEYS.choices) session.restoreChoices()
    if (key === null || key === KEYS.har) session.restoreHar()
  }
  addEventListener('storage', followOtherTab, { signal })
  // Earlier than `pagehide`, after which nothing that takes time gets done.
  addEventListener('beforeunload', () => void session.finishLog(), { signal })
  addEventListener('hashchange', () => askAboutLink(session, root), { signal })
  askAboutLink(session, root)
  const timer = setInterval(() => document.hidden || session.readJournal(), POLL_MILLISECONDS)

  function unmount(): void {
    if (signal.aborted) return
    lifetime.abort()
    clearInterval(timer)
    host.remove()
    session.steering.release()
  }
  host.addEventListener(REPLACED, unmount)
  return { unmount }
}

function checkArguments(mock: MockApi | undefined): void {
  if (typeof document === 'undefined') {
    throw new StandinError(
      'ERR_STANDIN_WRONG_RUNTIME',
      'mountDevtools() needs a browser page. Call it beside setupWorker(), in code that runs only there.',
    )
  }
  if (typeof mock?.override !== 'function') {
    throw invalidOption(
      `mountDevtools() takes what standin's setupWorker() returns, but got ${describeValue(mock)}.`,
    )
  }
}
