import { fromEnd, segmentsOf, type RouteKey } from './route-key.ts'

interface TreeNode {
  /** Positions of the items whose key ends here. */
  readonly positions: number[]
  literal?: Map<string, TreeNode>
  any?: TreeNode
}

/**
 * Narrows a list to the items that might match a URL. It never leaves out one that does,
 * and keeps their order, so the result is that of trying each item in turn.
 */
export class RouteIndex<Item> {
  readonly #items: readonly Item[]
  readonly #trees: Record<RouteKey['from'], TreeNode> = {
    start: { positions: [] },
    end: { positions: [] },
  }

  /** An item without keys is a candidate for every URL. */
  constructor(items: readonly Item[], keysOf: (item: Item) => readonly RouteKey[] | undefined) {
    this.#items = items
    items.forEach((item, position) => {
      for (const { from, segments } of keysOf(item) ?? [{ from: 'start', segments: [] }]) {
        segments.reduce(childOf, this.#trees[from]).positions.push(position)
      }
    })
  }

  /** `alias` is another address that the same URL may be known by. */
  candidates(address: string, alias?: string): Item[] {
    const positions: number[] = []
    this.#collect(address, positions)
    if (alias) this.#collect(alias, positions)
    if (positions.length === 1) return [this.#items[positions[0]!]!]
    positions.sort((a, b) => a - b)

    const candidates: Item[] = []
    positions.forEach((position, at) => {
      if (position !== positions[at - 1]) candidates.push(this.#items[position]!)
    })
    return candidates
  }

  #collect(address: string, into: number[]): void {
    const segments = segmentsOf(address)
    const { start, end } = this.#trees
    collect(start, segments, 0, into)
    if (end.literal || end.any) collect(end, fromEnd(segments), 0, into)
  }
}

function childOf(node: TreeNode, segment: string | null): TreeNode {
  if (segment === null) return (node.any ??= { positions: [] })
  node.literal ??= new Map()
  const child = node.literal.get(segment) ?? { positions: [] }
  node.literal.set(segment, child)
  return child
}

function collect(node: TreeNode, segments: readonly string[], depth: number, into: number[]): void {
  for (const position of node.positions) into.push(position)
  if (depth === segments.length) return
  const literal = node.literal?.get(segments[depth]!)
  if (literal) collect(literal, segments, depth + 1, into)
  if (node.any) collect(node.any, segments, depth + 1, into)
}
