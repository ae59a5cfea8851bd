import { fill, h } from './dom.ts'

export interface VirtualList<Item> {
  readonly element: HTMLElement
  /** `growsAtEnd` is false for a sorted list, where a new item may come anywhere. */
  show(items: readonly Item[], selected: Item | undefined, growsAtEnd: boolean): void
  /** Goes to where a reader starts: the end of a list that grows there, and the top of any other. */
  rewind(): void
}

interface ListOptions<Item> {
  readonly label: string
  titleOf(item: Item): string
  cellsOf(item: Item): HTMLElement[]
  /** Changes whenever the cells do. */
  stateOf(item: Item): string
  /** Selection follows the arrow keys. `isChosen` tells of a click or Enter. */
  onSelect(item: Item, isChosen: boolean): void
}

export const ROW_HEIGHT = 26
const SPARE_ROWS = 8

/** A list box that holds only the rows in view, and follows its end until the user scrolls away. */
export function virtualList<Item extends { id: string }>(
  options: ListOptions<Item>,
): VirtualList<Item> {
  const rows = h('div', { role: 'presentation' })
  const element = h('div', { role: 'listbox', tabindex: 0, 'aria-label': options.label }, rows)
  const drawn = new Map<Item, HTMLElement>()
  let items: readonly Item[] = []
  let selected: Item | undefined
  let isAtEnd = true
  let followsEnd = true

  /** Rows stay in place for as long as they can, or a click or a screen reader would lose them. */
  function draw(): void {
    const first = Math.max(0, Math.floor(element.scrollTop / ROW_HEIGHT) - SPARE_ROWS)
    const count = Math.ceil(element.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS
    const wanted = items.slice(first, first + count)
    for (const [item, row] of drawn) {
      if (wanted.includes(item)) continue
      row.remove()
      drawn.delete(item)
    }
    wanted.forEach((item, at) => {
      const row = drawn.get(item) ?? createRow(item)
      const state = options.stateOf(item)
      if (row.dataset.state !== state) fill(row, ...options.cellsOf(item))
      row.dataset.state = state
      row.setAttribute('aria-selected', String(item === selected))
      row.setAttribute('aria-posinset', String(first + at + 1))
      row.setAttribute('aria-setsize', String(items.length))
      if (rows.children[at] !== row) rows.insertBefore(row, rows.children[at] ?? null)
    })
    rows.style.paddingTop = `${first * ROW_HEIGHT}px`
    element.setAttribute('aria-activedescendant', (selected && drawn.get(selected)?.id) ?? '')
  }

  function createRow(item: Item): HTMLElement {
    const row = h('div', { id: `row-${item.id}`, role: 'option', title: options.titleOf(item) })
    row.addEventListener('click', () => options.onSelect(item, true))
    drawn.set(item, row)
    return row
  }

  function refresh(): void {
    // A hidden list has no size, and is drawn when it gets one.
    if (element.clientHeight === 0) return
    if (followsEnd && isAtEnd && !selected) element.scrollTop = element.scrollHeight
    draw()
  }

  function moveTo(wanted: number): void {
    const position = Math.max(0, Math.min(wanted, items.length - 1))
    const top = position * ROW_HEIGHT
    const least = top + ROW_HEIGHT - element.clientHeight
    element.scrollTop = Math.max(least, Math.min(element.scrollTop, top))
    if (items[position]) options.onSelect(items[position], false)
  }

  element.addEventListener('scroll', () => {
    if (element.clientHeight === 0) return
    isAtEnd = element.scrollTop + element.clientHeight > element.scrollHeight - ROW_HEIGHT
    draw()
  })
  element.addEventListener('keydown', (event) => {
    const at = selected ? items.indexOf(selected) : items.length
    const page = Math.floor(element.clientHeight / ROW_HEIGHT)
    const steps = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -Infinity,
      End: Infinity,
    }
    if (Object.hasOwn(steps, event.key)) moveTo(at + steps[event.key as keyof typeof steps])
    else if (event.key === 'Enter' && selected) options.onSelect(selected, true)
    else return
    event.preventDefault()
  })
  new ResizeObserver(refresh).observe(element)

  return {
    element,
    rewind() {
      element.scrollTop = followsEnd ? element.scrollHeight : 0
      draw()
    },
    show(next, nextSelected, growsAtEnd) {
      followsEnd = growsAtEnd
      // As the journal drops its oldest entries, those that are being read stay where they are.
      const { scrollTop } = element
      const top = Math.floor(scrollTop / ROW_HEIGHT)
      const anchor = growsAtEnd || scrollTop > 0 ? items[top] : undefined
      const movedTo = anchor ? next.indexOf(anchor) : -1
      items = next
      selected = nextSelected
      // Or the padding would keep a list that has become shorter at its old height.
      rows.style.paddingTop = '0'
      rows.style.height = `${items.length * ROW_HEIGHT}px`
      if (movedTo !== -1 && movedTo !== top)
        element.scrollTop = scrollTop + (movedTo - top) * ROW_HEIGHT
      refresh()
    },
  }
}
