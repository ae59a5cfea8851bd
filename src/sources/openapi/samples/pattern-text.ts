import type { Random } from '../../../sample-data/random.ts'
import { memoize } from '../lazy.ts'
import { characterTestsOf, patternTreeOf, type PatternNode } from '../schema/pattern-tree.ts'

/** Characters to draw from, the most readable first. */
const POOLS = [
  'abcdefghijklmnopqrstuvwxyz0123456789',
  'ABCDEFGHIJKLMNOPQRSTUVWXYZ',
  '-_.!"#$%&\'()*+,/:;<=>?@[\\]^`{|}~ ',
]

/** For a part that may be empty, whose repeats the length does not hold down. */
const MAX_EMPTY_REPEATS = 6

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
  const tree = patternTreeOf(regExp)
  return tree ? shortest(tree) : 0
}

/** Text that follows a pattern's structure. Assertions are left for the caller to test. */
export function textFor(regExp: RegExp, goal: TextGoal): string {
  const tree = patternTreeOf(regExp)
  if (!tree) return ''
  const { random } = goal
  const captures = new Map<PatternNode, string>()
  let spare = Math.max(0, goal.length - shortest(tree))

  const write = (node: PatternNode): string => {
    switch (node.type) {
      case 'Pattern':
      case 'Group':
      case 'CapturingGroup': {
        const extraOf = (option: PatternNode): number => shortest(option) - shortest(node)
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
        const count = unit === 0 ? Math.min(extra, MAX_EMPTY_REPEATS) : node.min + extra
        return Array.from({ length: count }, () => write(node.element)).join('')
      }
      case 'Character':
        return String.fromCodePoint(node.value)
      case 'Backreference':
        return captures.get([node.resolved].flat()[0]!) ?? ''
      case 'Assertion':
        return ''
      default: {
        const pools = poolsOf(characterTestsOf(regExp)(node))
        return pools.length === 0 ? '' : random.pick(goal.isMixed ? random.pick(pools) : pools[0]!)
      }
    }
  }
  return write(tree)
}

const shortest: (node: PatternNode) => number = /* @__PURE__ */ memoize((node) => {
  if (node.type === 'Assertion' || node.type === 'Backreference') return 0
  if (node.type === 'Quantifier') return node.min * shortest(node.element)
  if (node.type === 'Alternative') return node.elements.reduce((sum, it) => sum + shortest(it), 0)
  return 'alternatives' in node ? Math.min(...node.alternatives.map(shortest)) : 1
})

const poolsOf = /* @__PURE__ */ memoize((characterClass: RegExp): string[][] => {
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
})
