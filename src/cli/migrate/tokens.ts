import jsTokens, { type JSXToken, type Token as JsToken } from 'js-tokens'

export interface Token {
  readonly type: (JsToken | JSXToken)['type']
  readonly value: string
  readonly start: number
}

/** A stretch of a file that is JavaScript or TypeScript. */
interface Script {
  readonly start: number
  readonly code: string
  readonly jsx: boolean
}

export const SOURCE_FILE = /\.([cm]?[jt]sx?|vue|svelte|astro|mdx)$/

const SCRIPT_ELEMENT =
  /<!--[\s\S]*?-->|(<script(?=[\s>])(?:"[^"]*"|'[^']*'|[^>"'])*(?<!\/)>)([\s\S]*?)<\/script\s*>/g

/** A fenced block, a comment, or a paragraph that opens with `import` or `export`. */
const MDX_BLOCK =
  /^[ \t]*(`{3,}|~{3,})[^`\r\n]*$[\s\S]*?(?:^[ \t]*\1[`~]*[ \t]*$|(?![\s\S]))|\{\/\*[\s\S]*?\*\/\}|^(?:import|export)\b[\s\S]*?(?=(?:\r\n|\r(?!\n)|\n)(?:[ \t]*(?:\r\n|\r(?!\n)|\n))+(?![\s}\])])|(?![\s\S]))/gm

/** The tokens of a file's code, with comments and without white space. */
export function tokensOf(path: string, text: string): Token[] {
  return scriptsOf(path, text).flatMap(tokenize)
}

export function isComment({ type }: Token): boolean {
  return type.endsWith('Comment')
}

/** What is between the quotes, if the token is a plain string. */
export function stringOf(token: Token | undefined): string | undefined {
  const isString = token?.type === 'StringLiteral' || token?.type === 'NoSubstitutionTemplate'
  return isString ? token.value.slice(1, -1) : undefined
}

/** Whether the tokens that end just before `end` are these. */
export function follows(tokens: readonly Token[], end: number, ...values: string[]): boolean {
  return values.every((value, at) => tokens[end - values.length + at]?.value === value)
}

/** The dotted name in front of a call's opening bracket. */
export function calleeBefore(code: readonly Token[], bracket: number): string {
  const parts: string[] = []
  for (let name = beforeTypeArguments(code, bracket - 1); code[name]; name -= 2) {
    parts.unshift(code[name]!.value)
    if (!/^\??\.$/.test(code[name - 1]?.value ?? '')) break
  }
  return parts.join('.')
}

/** Steps back over the `<…>` of `vi.importActual<Type>(`. */
function beforeTypeArguments(code: readonly Token[], end: number): number {
  let depth = 0
  for (let at = end; at >= 0; at--) {
    const { value } = code[at]!
    if (/^>+$/.test(value)) depth += value.length
    else if (depth === 0) return at
    else if (value === '<') depth--
  }
  return end
}

function scriptsOf(path: string, text: string): Script[] {
  if (path.endsWith('.mdx')) {
    return [...text.matchAll(MDX_BLOCK)]
      .filter(([block]) => /^(import|export)/.test(block))
      .map(({ 0: code, index }) => ({ start: index, code, jsx: true }))
  }
  if (!/\.(vue|svelte|astro)$/.test(path)) {
    return [{ start: 0, code: text, jsx: !/\.[cm]?ts$/.test(path) }]
  }
  const front = path.endsWith('.astro') && /^(\s*---)([\s\S]*?)[\r\n]---/.exec(text)
  const scripts = [...text.matchAll(SCRIPT_ELEMENT)].flatMap(({ 1: tag, 2: code, index }) =>
    tag && code && (!front || index >= front[0].length)
      ? { start: index + tag.length, code, jsx: /\blang=["']?[jt]sx/.test(tag) }
      : [],
  )
  return front ? [{ start: front[1]!.length, code: front[2]!, jsx: false }, ...scripts] : scripts
}

function tokenize({ start, code, jsx }: Script): Token[] {
  const tokens: Token[] = []
  let offset = 0
  // The tokenizer takes a type such as `<T>(value: T) => T` for JSX. No element can hold the `>`
  // or `}` that follows, so that is where it is started afresh.
  while (offset < code.length) {
    const rest = code.slice(offset)
    for (const { type, value } of jsx ? jsTokens(rest, { jsx }) : jsTokens(rest)) {
      const isSpace = type === 'WhiteSpace' || type === 'LineTerminatorSequence'
      if (!isSpace) tokens.push({ type, value, start: start + offset })
      offset += value.length
      if (type === 'JSXInvalid') break
    }
  }
  return tokens
}
