import { RegExpParser, type AST } from '@eslint-community/regexpp'
import type { Random } from '../../../sample-data/random.ts'
import { memoize } from '../lazy.ts'

/** Characters to draw from, the most readable first. */
const POOLS = [
  'abcdefghijklmnopqrstuvwxyz0123456789',
  'ABCDEFGHIJKLMNOPQRSTUVWXYZ',
  '-_.!"#$%&\'()*+,/:;<=>?@[\\]^`{|}~ ',
]

type Node = AST.Pattern | AST.Alternative | AST.Element

/** Undefined for syntax that the runtime knows and the parser does not yet. */
const treeOf = /* @__PURE__ */ memoize((regExp: RegExp): AST.Pattern | undefined => {
  try {
    return new RegExpParser().parsePattern(regExp.source, 0, undefined, { unicode: regExp.unicode })
  } catch {
    return undefined
  }
})

export interface TextGoal {
  readonly random: Random
  /** How long the text may be. */
  readonly length: number
  /** Whether to use all of that length. */
  readonly isGreedy: boolean
  /** Whether to draw from all that a class allows, as a password's lookaheads need. */
  readonly isMixed: boolean
}

export function shortestMatch(regExp: RegExp): number {
  const tree = treeOf(regExp)
  return tree ? shortest(tree) : 0
}

/** Whether a failing match may take exponential time, as with `(\w+\s?)*`. */
export function mayBacktrack(regExp: RegExp): boolean {
  const repeats = (node: Node, outer: number): boolean => {
    if (node.type === 'Quantifier') {
      const depth = outer + (node.max > 1 && node.max > node.min ? 1 : 0)
      return depth > 1 || repeats(node.element, depth)
    }
    if (node.type === 'Alternative') return node.elements.some((it) => repeats(it, outer))
    return 'alternatives' in node && node.alternatives.some((it) => repeats(it, outer))
  }
  const tree = treeOf(regExp)
  return !tree || repeats(tree, 0)
}

/** Text that follows a pattern's structure. Assertions are left for the caller to test. */
export function textFor(regExp: RegExp, goal: TextGoal): string {
  const tree = treeOf(regExp)
  if (!tree) return ''
  const { random } = goal
  const captures = new Map<Node, string>()
  let spare = Math.max(0, goal.length - shortest(tree))

  const write = (node: Node): string => {
    switch (node.type) {
      case 'Pattern':
      case 'Group':
      case 'CapturingGroup': {
        const extraOf = (option: Node): number => shortest(option) - shortest(node)
        const chosen = random.pick(node.alternatives.filter((option) => extraOf(option) <= spare))
        spare -= extraOf(chosen)
        captures.set(node, write(chosen))
        return captures.get(node)!
      }
      case 'Alternative':
        return node.elements.map(write).join('')
      case 'Quantifier': {
        const unit = shortest(node.element)
        const most = Math.min(node.max - node.min, Math.floor(spare / (unit || 1)))
        const extra = goal.isGreedy ? most : random.integer(Math.ceil(most / 3), most)
        spare -= extra * unit
        const count = unit === 0 ? Math.min(node.min + extra, 8) : node.min + extra
        return Array.from({ length: count }, () => write(node.element)).join('')
      }
      case 'Character':
        return String.fromCodePoint(node.value)
      case 'Backreference':
        return captures.get([node.resolved].flat()[0]!) ?? ''
      case 'Assertion':
        return ''
      default: {
        const pools = poolsIn(regExp)(node)
        return pools.length === 0 ? '' : random.pick(goal.isMixed ? random.pick(pools) : pools[0]!)
      }
    }
  }
  return write(tree)
}

const shortest: (node: Node) => number = /* @__PURE__ */ memoize((node) => {
  if (node.type === 'Assertion' || node.type === 'Backreference') return 0
  if (node.type === 'Quantifier') return node.min * shortest(node.element)
  if (node.type === 'Alternative') return node.elements.reduce((sum, it) => sum + shortest(it), 0)
  return 'alternatives' in node ? Math.min(...node.alternatives.map(shortest)) : 1
})

/** The runtime itself says what a class holds, so `\p{Script=Greek}` needs no table here. */
const poolsIn = /* @__PURE__ */ memoize(({ flags }: RegExp) =>
  memoize((node: Node) => membersOf(new RegExp(node.raw, flags))),
)

function membersOf(characterClass: RegExp): string[][] {
  const isMember = (character: string): boolean => characterClass.test(character)
  const readable = POOLS.map((pool) => pool.split('').filter(isMember)).filter((it) => it.length)
  if (readable.length > 0) return readable
  const others: string[] = []
  for (let code = 1; code < 0x20000 && others.length < 20; code++) {
    const isSurrogate = code >= 0xd800 && code <= 0xdfff
    if (!isSurrogate && isMember(String.fromCodePoint(code)))
      others.push(String.fromCodePoint(code))
  }
  return others.length > 0 ? [others] : []
}
