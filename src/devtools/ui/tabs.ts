import { button, h } from './dom.ts'

export interface Tabs {
  readonly element: HTMLElement
  show(position: number): void
  focus(): void
  setCounts(counts: readonly number[]): void
}

const STEPS: Readonly<Record<string, number>> = { ArrowRight: 1, ArrowLeft: -1 }

export function createTabs(pages: ReadonlyArray<{ label: string; panel: HTMLElement }>): Tabs {
  let current = 0
  const counters = pages.map(() => h('span', { class: 'count' }))
  const tabs = pages.map(({ label, panel }, position) => {
    panel.id = label
    panel.setAttribute('role', 'tabpanel')
    panel.setAttribute('aria-label', label)
    const tab = button(label, () => show(position), { role: 'tab', 'aria-controls': label })
    tab.append(' ', counters[position]!)
    return tab
  })
  const element = h('div', { role: 'tablist' }, ...tabs)
  const focus = (): void => tabs[current]!.focus()

  function show(chosen: number): void {
    current = chosen
    tabs.forEach((tab, position) => {
      tab.setAttribute('aria-selected', String(position === chosen))
      tab.tabIndex = position === chosen ? 0 : -1
      pages[position]!.panel.hidden = position !== chosen
    })
  }

  element.addEventListener('keydown', (event) => {
    const step = STEPS[event.key]
    if (!step) return
    event.preventDefault()
    show((current + step + tabs.length) % tabs.length)
    focus()
  })
  show(0)
  return {
    element,
    show,
    focus,
    setCounts: (counts) => counters.forEach((it, at) => (it.textContent = String(counts[at]))),
  }
}
