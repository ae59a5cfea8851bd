import { parse } from '@0no-co/graphql.web'
import type { DocumentNode } from './types.ts'

/** A comment, a block string, a string, a bracket, a sigil with a gap after it, or a word. */
const TOKEN = /#.*|"""(?:\\"""|[^])*?"""|"(?:\\.|[^"\\\r\n])*"|[{}()]|[$@][\s,]+|\w+/g

const STARTS_AS_KEYWORD = /^(on|null|true|false)\w/

/** Only the operations' types and names may be relied on. Throws on a syntax error. */
export function parseDocument(text: string): DocumentNode {
  try {
    return parse(text, { noLocation: true })
  } catch {
    return parse(respell(text), { noLocation: true })
  }
}

/**
 * The parser refuses some valid GraphQL: `...onboarding`, the enum value `nullsLast`, `$ id` and
 * `"\u{1F600}"`. This spells those another way, at the same length, so errors keep their positions.
 */
function respell(text: string): string {
  let depth = 0
  return text.replace(TOKEN, (token) => {
    if (token === '{' || token === '(') depth++
    if (token === '}' || token === ')') depth--
    if (token[0] === '$' || token[0] === '@') return token.slice(1) + token[0]
    if (token[0] === '"') return token.replace(/\\u(?=\{[\da-fA-F]+\})/g, '\\n')
    // An operation's name is outside all brackets.
    return depth > 0 && STARTS_AS_KEYWORD.test(token) ? `_${token.slice(1)}` : token
  })
}
