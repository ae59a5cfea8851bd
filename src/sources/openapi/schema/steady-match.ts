import type { AST } from '@eslint-community/regexpp'
import { memoize } from '../lazy.ts'
import { characterTestsOf, childrenOf, patternTreeOf, type PatternNode } from './pattern-tree.ts'

type Positions = ReadonlySet<number>

/** What the runtime gets through in a fraction of a second. */
const MAX_WAYS = 50_000_000

/**
 * As `regExp.test(text)`. Published documents have patterns such as `^([\w/]*)*$`, on which the
 * runtime would backtrack for years over the document's own example.
 */
export function steadyTest(regExp: RegExp, text: string): boolean {
  const tree = searchableTreeOf(regExp)
  const isRisky = tree && (repeatsFork(tree) || waysOver(tree, text.length) > MAX_WAYS)
  return isRisky ? search(regExp, tree, text) : regExp.test(text)
}

const searchableTreeOf = /* @__PURE__ */ memoize((regExp: RegExp): AST.Pattern | undefined => {
  // What these match depends on more than the position, so they are left to the runtime.
  const needsRuntime = (node: PatternNode): boolean =>
    node.type === 'Backreference' || (node.type === 'Group' && node.modifiers !== null)
  const tree = patternTreeOf(regExp)
  return tree && !has(tree, needsRuntime) ? tree : undefined
})

const repeatsFork = /* @__PURE__ */ memoize((tree: AST.Pattern): boolean => {
  const isFork = (node: PatternNode): boolean =>
    node.type === 'Quantifier'
      ? node.max > node.min
      : 'alternatives' in node && node.alternatives.length > 1
  return has(tree, (it) => it.type === 'Quantifier' && it.max > 8 && has(it.element, isFork))
})

function has(node: PatternNode, test: (node: PatternNode) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => has(child, test))
}

/** At most how many ways the runtime tries on a text. Repeats in a row multiply, as in `a*a*a*b`. */
function waysOver(node: PatternNode, length: number): number {
  const ways = childrenOf(node).map((child) => waysOver(child, length))
  if (node.type === 'Quantifier') {
    const counts = Math.min(node.max - node.min, length) + 1
    return counts * ways[0]! ** Math.min(node.max, length)
  }
  if (node.type !== 'Alternative') return ways.reduce((sum, it) => sum + it, 0) || 1
  const triesEveryStart = node.parent.type === 'Pattern' && node.elements[0]?.raw !== '^'
  return ways.reduce((product, it) => product * it, triesEveryStart ? length + 1 : 1)
}

/** Follows every way through the pattern at once, as the set of positions that they have reached. */
function search(regExp: RegExp, tree: AST.Pattern, text: string): boolean {
  const characters = regExp.unicode ? [...text] : text.split('')
  const testOf = characterTestsOf(regExp)

  const advance = (node: PatternNode, from: Positions, step: 1 | -1): Positions => {
    if (from.size === 0) return from
    if (node.type === 'Quantifier') return repeat(node, from, step)
    if (node.type === 'Assertion') return new Set([...from].filter((at) => holds(node, at)))
    if (node.type === 'Alternative') {
      const elements = step === 1 ? node.elements : [...node.elements].reverse()
      return elements.reduce((reached, element) => advance(element, reached, step), from)
    }
    if ('alternatives' in node) return either(node.alternatives, from, step)
    const fits = (at: number): boolean => {
      const character = characters[step === 1 ? at : at - 1]
      return character !== undefined && testOf(node).test(character)
    }
    return new Set([...from].filter(fits).map((at) => at + step))
  }

  const either = (options: readonly PatternNode[], from: Positions, step: 1 | -1): Positions =>
    new Set(options.flatMap((option) => [...advance(option, from, step)]))

  const repeat = (
    { element, min, max }: AST.Quantifier,
    from: Positions,
    step: 1 | -1,
  ): Positions => {
    let front = from
    // Past the length of the text, more rounds can only be empty ones.
    for (let count = 0; count < Math.min(min, characters.length + 1); count++) {
      front = advance(element, front, step)
    }
    const reached = new Set(front)
    for (let count = min; count < max && front.size > 0; count++) {
      front = new Set([...advance(element, front, step)].filter((at) => !reached.has(at)))
      for (const at of front) reached.add(at)
    }
    return reached
  }

  const holds = (node: AST.Assertion, at: number): boolean => {
    if ('alternatives' in node) {
      const step = node.kind === 'lookahead' ? 1 : -1
      return either(node.alternatives, new Set([at]), step).size > 0 !== node.negate
    }
    if (node.kind !== 'word') return at === (node.kind === 'start' ? 0 : characters.length)
    const isWord = (index: number): boolean => /\w/.test(characters[index] ?? '')
    return (isWord(at - 1) !== isWord(at)) !== node.negate
  }

  return advance(tree, new Set([...characters.keys(), characters.length]), 1).size > 0
}
