import { tryParse } from '../../core/base/json.ts'

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[{]\s*[\]}]|[[\]{},:]|[^\s[\]{},:"]+/g
const DEEPEST_INDENT = 40

/** Undefined unless it is JSON. Tokens stay as written, where `JSON.parse` would round a long id. */
export function tokensOf(text: string): string[] | undefined {
  if (tryParse(text) === undefined) return undefined
  return text.match(TOKEN)!.map((token) => (token[0] === '"' ? token : token.replace(/\s/g, '')))
}

/** Adds line breaks and indentation to the punctuation among the tokens. */
export function layOut(tokens: readonly string[]): string[] {
  let depth = 0
  const lineBreak = (step: number): string =>
    `\n${'  '.repeat(Math.min((depth += step), DEEPEST_INDENT))}`
  return tokens.map((token) => {
    if (token === '{' || token === '[') return token + lineBreak(1)
    if (token === '}' || token === ']') return lineBreak(-1) + token
    if (token === ',') return token + lineBreak(0)
    return token === ':' ? ': ' : token
  })
}

/** Anything but JSON is given back as it is. */
export function formatJson(text: string): string {
  const tokens = tokensOf(text)
  return tokens ? layOut(tokens).join('') : text
}
