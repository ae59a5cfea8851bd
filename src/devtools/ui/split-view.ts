import { closeButton, fill, h, type Child } from './dom.ts'

/** A list, with a pane beside it or, in a narrow window, in its place. */
export interface SplitView {
  readonly element: HTMLElement
  readonly pane: HTMLElement
  open(title: string, ...content: Child[]): void
  close(): void
}

export function splitView(paneLabel: string, main: Child[], onClose: () => void): SplitView {
  const pane = h('section', { class: 'pane', 'aria-label': paneLabel, tabindex: -1, hidden: true })
  const element = h(
    'div',
    { class: 'split', tabindex: -1 },
    h('div', { class: 'main' }, ...main),
    pane,
  )

  function close(): void {
    pane.hidden = true
    pane.replaceChildren()
    element.classList.remove('has-pane')
    onClose()
  }

  element.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape') return
    const { target } = event
    // There, the key empties the box.
    if (target instanceof HTMLInputElement && target.type === 'search' && target.value) {
      return event.stopPropagation()
    }
    if (pane.hidden) return
    event.preventDefault()
    close()
  })
  return {
    element,
    pane,
    close,
    open(title, ...content) {
      pane.hidden = false
      element.classList.add('has-pane')
      fill(pane, h('header', {}, h('h2', {}, title), closeButton('Close', close)), ...content)
    },
  }
}
