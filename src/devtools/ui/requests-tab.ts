import { draftOpenApi } from '../export/draft-openapi.ts'
import { writeHar } from '../export/write-har.ts'
import { measure } from '../log/body-size.ts'
import { stageOf, stateOf, type Entry } from '../log/entry.ts'
import type { Session } from '../session.ts'
import { button, h } from './dom.ts'
import { download } from './hand-over.ts'
import type { Edit } from './handlers-tab.ts'
import { cellsOf, columnHeaders } from './request-columns.ts'
import { requestDetails, type Details } from './request-details.ts'
import { requestFilters } from './request-filters.ts'
import { summarise } from './request-summary.ts'
import { splitView } from './split-view.ts'
import { virtualList } from './virtual-list.ts'

export function requestsTab(session: Session, edit: Edit): HTMLElement {
  let shown: readonly Entry[] = []
  let open: (Details & { entry: Entry; stage: string }) | undefined
  const filters = requestFilters(update)
  const columns = columnHeaders(() => {
    update()
    list.rewind()
  })
  const preserve = h('input', { type: 'checkbox' })
  preserve.addEventListener('change', () => session.preserveLog(preserve.checked))
  const empty = h('p', { class: 'empty' })
  const list = virtualList<Entry>({
    label: 'Requests',
    stateOf: (entry) => `${stateOf(entry)} ${measure(entry)}`,
    titleOf: (entry) => summarise(entry).address,
    cellsOf: (entry) => cellsOf(summarise(entry)),
    onSelect(entry, isChosen) {
      show(entry)
      // In a narrow window the details take the list's place, which browsing by key must not do.
      view.element.classList.toggle('is-browsing', !isChosen)
      if (list.element.clientHeight === 0) view.pane.focus()
      update()
    },
  })
  const exporter = (label: string, name: string, write: () => Promise<object>): HTMLElement =>
    button(label, () =>
      session.attempt('The export failed.', async () => download(name, await write())),
    )
  const exporters = [
    exporter('Export HAR', 'traffic.har', () => writeHar(shown)),
    exporter('Export OpenAPI', 'openapi.json', () => openApiOf(shown)),
  ]
  const clear = button('Clear', () => session.clearRequests())
  const toolbar = h(
    'div',
    { class: 'toolbar' },
    ...filters.elements,
    h('label', {}, preserve, 'Preserve log'),
    clear,
    h('span', {}, ...exporters),
  )
  const view = splitView('Request', [toolbar, columns.element, empty, list.element], () => {
    open?.stop()
    open = undefined
    update()
    list.element.focus()
  })

  function show(entry: Entry): void {
    if (entry !== open?.entry) view.pane.scrollTop = 0
    open?.stop()
    open = { ...requestDetails(session, entry, edit), entry, stage: stageOf(entry) }
    view.open(open.title, ...open.content)
  }

  function update(): void {
    const { log, link, allEntries: entries } = session
    shown = filters.apply(entries)
    preserve.checked = log.isOn
    empty.hidden = shown.length > 0
    empty.textContent =
      link.journalProblem ??
      (entries.length > 0
        ? 'No request fits the filter.'
        : 'Requests show here as the app makes them.')
    for (const it of exporters) it.toggleAttribute('disabled', shown.length === 0)
    if (open && open.stage !== stageOf(open.entry)) show(open.entry)
    open?.refresh()
    const sorted = columns.sort(shown, summarise)
    list.show(sorted, open?.entry, sorted === shown)
  }

  session.subscribe(update)
  return view.element
}

/** By way of the HAR, so that credentials are redacted in it too. */
async function openApiOf(entries: readonly Entry[]): Promise<object> {
  // The 500 of a resolver that threw, and a server's page for an unknown path, describe no API.
  const answered = entries.filter(
    ({ outcome, response }) =>
      outcome !== 'error' && !(outcome === 'unhandled' && response?.status === 404),
  )
  const { log } = await writeHar(answered)
  const observations = log.entries.map((entry, at) => ({
    ...entry,
    pattern: answered[at]!.answerer?.pattern,
  }))
  return draftOpenApi(document.title || location.host, observations)
}
