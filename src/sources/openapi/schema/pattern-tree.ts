import { RegExpParser, type AST } from '@eslint-community/regexpp'
import { memoize } from '../lazy.ts'

export type PatternNode = AST.Pattern | AST.Alternative | AST.Element

/** Undefined for syntax that the runtime knows and the parser does not yet. */
export const patternTreeOf: (regExp: RegExp) => AST.Pattern | undefined = /* @__PURE__ */ memoize(
  ({ source, unicode }) => {
    try {
      return new RegExpParser().parsePattern(source, 0, source.length, { unicode })
    } catch {
      return undefined
    }
  },
)

/** For a node of one character. The runtime says what it holds, so `\p{…}` needs no table here. */
export const characterTestsOf: (regExp: RegExp) => (node: PatternNode) => RegExp =
  /* @__PURE__ */ memoize(({ flags, unicode }) =>
    memoize((node) => {
      if (node.type !== 'Character') return new RegExp(node.raw, flags)
      const hex = node.value.toString(16).padStart(4, '0')
      return new RegExp(unicode ? `\\u{${hex}}` : `\\u${hex}`, flags)
    }),
  )

export function childrenOf(node: PatternNode): readonly PatternNode[] {
  if (node.type === 'Quantifier') return [node.element]
  if (node.type === 'Alternative') return node.elements
  return 'alternatives' in node ? node.alternatives : []
}
