import { hasMembers, membersOf, spanOfAll, type Span } from '../export/json-spans.ts'
import { button, cut, fill, h, type Child } from './dom.ts'
import { roveFocus } from './roving-focus.ts'

// What one click draws at most, so that a huge body costs little more than a small one.
const MOST_MEMBERS = 100
const MOST_LINES = 400
const MOST_CHARACTERS = 100_000
const MOST_LEVELS = 8

/** What is left of those limits. */
interface Budget {
  lines: number
  characters: number
  /** The depth from which values start out folded. */
  readonly foldsAt: number
}

function budgetAt(depth: number): Budget {
  return { lines: MOST_LINES, characters: MOST_CHARACTERS, foldsAt: depth + MOST_LEVELS }
}

/** Valid JSON as indented text, in which each object and array can be folded. */
export function jsonTree(json: string): HTMLElement {
  function valueOf(span: Span, name: string, depth: number, budget: Budget): Child[] {
    const text = json.slice(span.start, span.end)
    const key = span.key ? [h('span', { class: 'key' }, ...cut(span.key)), ': '] : []
    budget.lines--
    budget.characters -= span.key?.length ?? 0
    if (hasMembers(json, span)) {
      const [toggle, inside] = foldOf(span, name, depth, budget)
      return [toggle, ...key, text[0], inside, text.at(-1)]
    }
    if ('[{'.includes(text[0]!)) return [...key, text[0], text.at(-1)]
    budget.characters -= text.length
    return [...key, h('span', { class: text[0] === '"' ? 'string' : 'literal' }, ...cut(text))]
  }

  function foldOf(span: Span, name: string, depth: number, first: Budget): HTMLElement[] {
    const dots = h('i', {}, '…')
    const inside = h('span', {}, dots)
    /** Kept while it is folded, and with it what the user has folded inside. */
    let members: HTMLElement | undefined
    const setOpen = (isOpen: boolean, budget = budgetAt(depth)): void => {
      toggle.setAttribute('aria-expanded', String(isOpen))
      if (!isOpen) return fill(inside, dots)
      members ??= h(
        'span',
        {},
        ...pageOf(membersOf(json, span), 0, depth + 1, budget),
        lineAt(depth),
      )
      fill(inside, members)
    }
    const attributes = { class: 'fold', tabindex: -1, 'aria-label': name }
    const toggle = button('', () => setOpen(dots.parentNode !== null), attributes)
    toggle.addEventListener('keydown', ({ key }) => {
      if (key === 'ArrowLeft' || key === 'ArrowRight') setOpen(key === 'ArrowRight')
    })
    dots.addEventListener('click', () => setOpen(true))
    setOpen(first.lines > 0 && first.characters > 0 && depth < first.foldsAt, first)
    return [toggle, inside]
  }

  function pageOf(all: readonly Span[], from: number, depth: number, budget: Budget): Child[] {
    const lines: Child[] = []
    let at = from
    do {
      const member = all[at]!
      const name = member.key?.slice(1, -1).slice(0, 100) || `Item ${at}`
      lines.push(lineAt(depth), ...valueOf(member, name, depth, budget), ++at < all.length && ',')
    } while (at < all.length && at < from + MOST_MEMBERS && budget.characters > 0)
    if (at === all.length) return lines
    const showMore = (): void => {
      // The button goes away, and the focus must not go with it.
      rest.focus({ preventScroll: true })
      fill(rest, ...pageOf(all, at, depth, budgetAt(depth)))
      rest.querySelector('button')?.focus({ preventScroll: true })
    }
    const more = button(`Show more (${all.length - at} left)`, showMore, {
      class: 'more',
      tabindex: -1,
    })
    const rest = h('span', { tabindex: -1 }, lineAt(depth), more)
    return [...lines, rest]
  }

  const tree = h('pre', { class: 'json' }, ...valueOf(spanOfAll(json), 'JSON', 0, budgetAt(0)))
  roveFocus(tree, 'ArrowUp', 'ArrowDown')
  return tree
}

function lineAt(depth: number): string {
  return `\n${'  '.repeat(depth)}`
}
