import { tryParse } from '../../core/base/json.ts'

export type FieldPath = ReadonlyArray<string | number>

/** The start of a string, an empty container, a bracket, a comma, or a word such as a number. */
const TOKEN = /"|\{\s*\}|\[\s*\]|[{}[\],]|[^\s"{}[\],:]+/g

/** Deeper text is treated as plain text, since each value's path costs as much as its depth. */
const MAX_DEPTH = 100

/**
 * Calls `replace` with the path and the source text of each value in a JSON object or array, and
 * puts the result in its place. Unlike a parse and a stringify, it keeps the layout and the digits
 * of large numbers. Gives undefined if the text is no such JSON.
 */
export function replaceJsonValues(
  text: string,
  replace: (path: FieldPath, source: string) => string,
): string | undefined {
  if (!isJsonContainer(text)) return undefined
  const path: Array<string | number> = []
  let expectsName = false
  let result = ''
  let copiedUpTo = 0
  for (const { token, start } of tokensOf(text)) {
    const last = path.length - 1
    if (token === '{' || token === '[') {
      expectsName = token === '{'
      if (path.push(expectsName ? '' : 0) > MAX_DEPTH) return undefined
    } else if (token === '}' || token === ']') path.pop()
    else if (token === ',') {
      if (typeof path[last] === 'number') path[last]++
      else expectsName = true
    } else if (expectsName) {
      path[last] = JSON.parse(token) as string
      expectsName = false
    } else {
      result += text.slice(copiedUpTo, start) + replace([...path], token)
      copiedUpTo = start + token.length
    }
  }
  return result + text.slice(copiedUpTo)
}

function* tokensOf(json: string): Generator<{ token: string; start: number }> {
  const pattern = new RegExp(TOKEN)
  for (let match; (match = pattern.exec(json));) {
    let end = pattern.lastIndex
    // By hand, because a pattern runs out of stack on a string with a million escapes.
    if (match[0] === '"') {
      while (json[end] !== '"') end += json[end] === '\\' ? 2 : 1
      pattern.lastIndex = ++end
    }
    yield { token: json.slice(match.index, end), start: match.index }
  }
}

export function isJsonContainer(text: string): boolean {
  // Trimming takes off a byte-order mark.
  return /^\s*[{[]/.test(text) && tryParse(text.trim()) !== undefined
}
