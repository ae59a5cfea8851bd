/** Makes the buttons in a container one stop for Tab, with two arrow keys to move among them. */
export function roveFocus(container: HTMLElement, back: string, forward: string): void {
  const buttons = (): HTMLElement[] => [...container.querySelectorAll('button')]
  // The first is always shown, so the stop cannot vanish with a button that is hidden or removed.
  buttons()[0]?.setAttribute('tabindex', '0')
  container.addEventListener('focusin', ({ target }) => {
    const [first] = buttons()
    if (first) first.tabIndex = target === first ? 0 : -1
  })
  container.addEventListener('focusout', () => buttons()[0]?.setAttribute('tabindex', '0'))
  container.addEventListener('keydown', (event) => {
    if (event.key !== back && event.key !== forward) return
    event.preventDefault()
    const shown = buttons().filter((it) => it.offsetParent)
    shown[shown.indexOf(event.target as HTMLElement) + (event.key === back ? -1 : 1)]?.focus()
  })
}
