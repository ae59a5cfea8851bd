import { formatSize } from '../log/body-size.ts'
import { button, h } from './dom.ts'
import type { Summary } from './request-summary.ts'
import { roveFocus } from './roving-focus.ts'

interface Column {
  readonly label: string
  /** For the header and the cells alike, which a narrow list hides together. */
  readonly class?: string
  cellOf(summary: Summary): HTMLElement | string
  /** Undefined goes last, in either direction. */
  keyOf(summary: Summary): string | number | undefined
}

const COLUMNS: readonly Column[] = [
  {
    label: 'Status',
    cellOf: (it) => h('span', { class: it.isFailure ? 'is-bad' : undefined }, it.status),
    keyOf: (it) => Number(it.status) || undefined,
  },
  { label: 'Method', cellOf: (it) => h('b', {}, it.method), keyOf: (it) => it.method },
  {
    label: 'URL',
    cellOf: ({ address, note, side }) =>
      h(
        'span',
        {},
        ...(side === 'server' ? [h('span', { class: 'side' }, side), ' '] : []),
        address,
        note && h('i', {}, ` ${note}`),
      ),
    keyOf: (it) => `${it.address} ${it.note}`,
  },
  {
    label: 'Handler',
    class: 'answerer',
    cellOf: (it) => it.answerer,
    keyOf: (it) => it.answerer || undefined,
  },
  {
    label: 'Outcome',
    cellOf: (it) => h('span', { class: `outcome is-${it.tone}` }, it.outcome),
    keyOf: (it) => it.outcome,
  },
  { label: 'Size', class: 'size', cellOf: (it) => formatSize(it.size()), keyOf: (it) => it.size() },
  { label: 'Time', class: 'time', cellOf: (it) => it.time, keyOf: (it) => it.duration },
]

export function cellsOf(summary: Summary): HTMLElement[] {
  return COLUMNS.map((column) => {
    const cell = column.cellOf(summary)
    return typeof cell === 'string' ? h('span', { class: column.class }, cell) : cell
  })
}

export interface ColumnHeaders {
  readonly element: HTMLElement
  /** Gives the same array back while no column is chosen. */
  sort<Item>(items: readonly Item[], summarise: (item: Item) => Summary): readonly Item[]
}

/** A click sorts upwards, a second downwards, and a third goes back to the order of arrival. */
export function columnHeaders(onSort: () => void): ColumnHeaders {
  const collator = new Intl.Collator(undefined, { numeric: true })
  let chosen: Column | undefined
  let direction = 1
  const headers = COLUMNS.map((column) =>
    button(column.label, () => choose(column), { class: column.class, tabindex: -1 }),
  )
  const attributes = { class: 'columns', role: 'toolbar', 'aria-label': 'Sort requests' }
  const element = h('div', attributes, ...headers)
  roveFocus(element, 'ArrowLeft', 'ArrowRight')

  function choose(column: Column): void {
    if (column !== chosen) [chosen, direction] = [column, 1]
    else if (direction === 1) direction = -1
    else chosen = undefined
    COLUMNS.forEach((it, at) => {
      const order = it !== chosen ? '' : direction === 1 ? 'ascending' : 'descending'
      headers[at]!.dataset.order = order
      headers[at]!.setAttribute('aria-label', order ? `${it.label}, ${order}` : it.label)
    })
    onSort()
  }

  function compare(a: string | number | undefined, b: string | number | undefined): number {
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined)
    return direction * (typeof a === 'number' ? a - Number(b) : collator.compare(a, String(b)))
  }

  return {
    element,
    sort(items, summarise) {
      if (!chosen) return items
      const { keyOf } = chosen
      return items
        .map((item) => ({ item, key: keyOf(summarise(item)) }))
        .sort((a, b) => compare(a.key, b.key))
        .map(({ item }) => item)
    },
  }
}
