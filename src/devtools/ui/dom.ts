export type Child = Node | string | false | undefined

type Attributes = Readonly<Record<string, string | number | boolean | undefined>>

/** The one way in which the panel makes elements. A string is always text, and never markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag)
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) continue
    element.setAttribute(name, value === true ? '' : String(value))
  }
  fill(element, ...children)
  return element
}

/** Replaces the children. If that removes the focus, it goes to the one with the same `data-key`. */
export function fill(parent: Element, ...children: Child[]): void {
  const focused = parent.querySelector<HTMLElement>(':focus')
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)))
  if (!focused) return
  const keyed = [...parent.querySelectorAll<HTMLElement>('[data-key]')]
  const heir = keyed.find(({ dataset }) => dataset.key === focused.dataset.key)
  ;(heir ?? parent.closest<HTMLElement>('[tabindex]:not([hidden])'))?.focus()
}

export function button(
  label: string,
  onClick: () => unknown,
  attributes: Attributes = {},
): HTMLButtonElement {
  const element = h('button', { type: 'button', 'data-key': label, ...attributes }, label)
  element.addEventListener('click', onClick)
  return element
}

export function closeButton(label: string, onClick: () => unknown): HTMLButtonElement {
  return button('×', onClick, {
    class: 'icon',
    'aria-label': label,
    title: label,
    'data-key': label,
  })
}

export type Options = ReadonlyArray<readonly [value: string, label: string]>

export function select(
  attributes: Attributes,
  options: Options,
  onChange: (value: string) => void,
): HTMLSelectElement {
  const element = h('select', attributes)
  setOptions(element, options, options[0]?.[0] ?? '')
  element.addEventListener('change', () => onChange(element.value))
  return element
}

export function setOptions(element: HTMLSelectElement, options: Options, chosen: string): void {
  fill(element, ...options.map(([value, label]) => h('option', { value }, label)))
  element.value = chosen
}

export function filterBox(label: string, onInput: () => void): HTMLInputElement {
  const element = h('input', { type: 'search', 'aria-label': label, placeholder: label })
  element.addEventListener('input', onInput)
  return element
}

/** Whether the text has every word of the filter, and none of those that start with a minus. */
export function passesFilter(text: string, filter: string): boolean {
  const haystack = text.toLowerCase()
  const words = filter.toLowerCase().match(/\S+/g) ?? []
  return words.every((word) =>
    /^-./.test(word) ? !haystack.includes(word.slice(1)) : haystack.includes(word),
  )
}

/** Past this, laying the text out would make the app stutter. */
const MOST_CHARACTERS = 100_000

export function cut(text: string, most: number = MOST_CHARACTERS): Child[] {
  const rest = text.length - most
  return [text.slice(0, most), rest > 0 && h('i', {}, `… and ${plural(rest, 'more character')}`)]
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

/** A part of a pane, which can be folded. */
export function section(title: string, content: Child, isOpen = true): HTMLDetailsElement {
  return h('details', { open: isOpen }, h('summary', { 'data-key': title }, title), content)
}
