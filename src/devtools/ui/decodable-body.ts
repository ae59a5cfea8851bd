import type { Decoded } from '../../core/scope/visit.ts'
import type { Entry } from '../log/entry.ts'
import { fill, h, section } from './dom.ts'
import { jsonTree } from './json-tree.ts'

const TITLES = { request: 'Request body', response: 'Response body' }

/** A body as its handler decoded it, with the raw one folded below. With no such reading, the raw one. */
export function decodableBody(
  entry: Entry,
  part: keyof Decoded,
  rawView: (() => HTMLElement) | undefined,
): { element: HTMLElement; refresh(): void } {
  const content = h('div')
  const element = section(TITLES[part], content)
  const tree = h('div')
  let seen = entry.decoded
  let shownJson: string | undefined

  function show(): void {
    const json = JSON.stringify(seen?.[part]) as string | undefined
    if (json === undefined) return content.hasChildNodes() ? undefined : fill(content, rawView?.())
    // Drawing the tree again would undo what the user has folded.
    if (json !== shownJson) fill(tree, jsonTree(json))
    if (shownJson === undefined) fill(content, tree, rawView && folded(`Raw ${part} body`, rawView))
    shownJson = json
  }

  show()
  return {
    element,
    refresh() {
      if (seen === entry.decoded) return
      seen = entry.decoded
      show()
    },
  }
}

/** The content is made when the user first unfolds it. */
function folded(title: string, contentOf: () => HTMLElement): HTMLElement {
  const element = section(title, undefined, false)
  element.addEventListener('toggle', () => element.append(contentOf()), { once: true })
  return element
}
