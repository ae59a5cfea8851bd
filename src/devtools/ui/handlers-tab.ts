import { groupBy } from '../../core/base/group-by.ts'
import { decodeDocument } from '../../documents/decode.ts'
import { keyOfRoute, labelOfRoute, type Route } from '../../steering/choices.ts'
import type { HandlerView } from '../../steering/views.ts'
import { answerOf, BLANK_ANSWER, routeFrom } from '../export/route-from-request.ts'
import type { Entry } from '../log/entry.ts'
import type { Session } from '../session.ts'
import { button, fill, filterBox, h, passesFilter, plural } from './dom.ts'
import { handlerEditor, routeEditor } from './editors.ts'
import { handlerRow, routeRow, type Row } from './handler-row.ts'
import { splitView } from './split-view.ts'

/** Opens the editor for whatever answered a request, or for a new route if nothing did. */
export type Edit = (entry: Entry) => Promise<void>

/** A large OpenAPI document gives thousands. */
const MOST_ROWS = 200
const NEW_ROUTE: Route = { method: 'GET', path: '', delay: 0, reply: BLANK_ANSWER }

export function handlersTab(session: Session): { element: HTMLElement; edit: Edit } {
  let rows: Row[] = []
  /** The `data-key` of the control that the focus goes back to. */
  let opener: string | undefined
  const filter = filterBox('Filter handlers', draw)
  const list = h('ul', { class: 'handlers', 'aria-label': 'Handlers' })
  const add = button('Add route', () => editRoute(NEW_ROUTE))
  const toolbar = h('div', { class: 'toolbar' }, filter, add, ...importControls(session))
  const view = splitView('Editor', [toolbar, list], () => {
    const controls = [...list.querySelectorAll<HTMLElement>('[data-key]')]
    ;(controls.find(({ dataset }) => dataset.key === opener) ?? add).focus()
  })

  function open(title: string, form: HTMLElement): void {
    opener = title
    view.open(title, form)
    form.querySelector<HTMLElement>('[data-first]')?.focus()
  }

  function editRoute(route: Route): void {
    const isSaved = session.choices.routes.includes(route)
    open(isSaved ? labelOfRoute(route) : 'New route', routeEditor(session, route, view.close))
  }

  async function editHandler(listed: HandlerView, entry?: Entry): Promise<void> {
    const isExample = ({ outcome, answerer }: Entry): boolean =>
      outcome === 'mocked' &&
      answerer?.kind === 'handler' &&
      answerer.key === listed.id &&
      !answerer.isForced
    const example = entry ?? session.entries.findLast(isExample)
    const { reply, caveat } = await answerOf(example)
    open(listed.id, handlerEditor(session, listed, reply, view.close))
    warnOf(caveat)
  }

  async function edit(entry: Entry): Promise<void> {
    const { kind, key } = (entry.outcome !== 'passthrough' && entry.answerer) || {}
    const listed = kind === 'handler' && session.setup.handlers.find(({ id }) => id === key)
    if (listed) return editHandler(listed, entry)
    const saved = kind === 'route' && session.choices.routes.find((it) => keyOfRoute(it) === key)
    if (saved) return editRoute(saved)
    const { route, caveat } = await routeFrom(entry)
    editRoute(route)
    warnOf(caveat)
  }

  function warnOf(caveat: string | undefined): void {
    if (caveat) session.say({ text: caveat, isWarning: true })
  }

  function draw(): void {
    const fits = (text: string): boolean => passesFilter(text, filter.value)
    const routes = session.choices.routes.filter((route) => fits(labelOfRoute(route)))
    const listed = session.setup.handlers.filter(
      (it) => !filter.value || fits(`${it.id} ${it.place}`),
    )
    rows = [
      ...routes.map((route) => routeRow(session, route, () => editRoute(route))),
      ...listed.slice(0, MOST_ROWS).map((it) => handlerRow(session, it, () => editHandler(it))),
    ]
    const hidden = listed.length - MOST_ROWS
    const note = (text: string): HTMLElement => h('li', { class: 'empty' }, text)
    fill(
      list,
      ...rows.map(({ element }) => element),
      hidden > 0 && note(`Filter to see ${plural(hidden, 'more handler')}.`),
      rows.length === 0 &&
        note(filter.value ? 'No handler fits the filter.' : 'There are no handlers yet.'),
    )
    countHits()
  }

  function countHits(): void {
    const nameOf = (source?: Row['source']): string => `${source?.kind} ${source?.key}`
    const hits = groupBy(session.entries, ({ answerer }) => nameOf(answerer))
    for (const row of rows) row.showHits(hits.get(nameOf(row.source))?.length ?? 0)
  }

  session.subscribe((change) => (change === 'setup' ? draw() : countHits()))
  return { element: view.element, edit }
}

function importControls(session: Session): HTMLElement[] {
  const picker = h('input', { type: 'file', accept: '.har,.json', hidden: true })
  picker.addEventListener('change', () => {
    const file = picker.files?.[0]
    // Or the same file could not be chosen again.
    picker.value = ''
    if (!file) return
    void session.attempt(`${file.name} was not imported.`, async () => {
      const { text } = decodeDocument(file.name, new Uint8Array(await file.arrayBuffer()))
      await session.importHar(file.name, text)
    })
  })
  return [button('Import HAR', () => picker.click()), picker]
}
