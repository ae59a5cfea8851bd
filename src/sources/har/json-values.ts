export type FieldPath = ReadonlyArray<string | number>

/** A string, an empty container, a bracket, a comma, or a bare word such as a number. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],]|[^\s"{}[\],:]+/g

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
  let isTooDeep = false
  const replaced = text.replace(TOKEN, (token) => {
    const last = path.length - 1
    if (token === '{' || token === '[') {
      expectsName = token === '{'
      isTooDeep ||= path.push(expectsName ? '' : 0) > MAX_DEPTH
    } else if (token === '}' || token === ']') path.pop()
    else if (token === ',') {
      if (typeof path[last] === 'number') path[last]++
      else expectsName = true
    } else if (expectsName) {
      path[last] = JSON.parse(token) as string
      expectsName = false
    } else if (!isTooDeep) return replace([...path], token)
    return token
  })
  return isTooDeep ? undefined : replaced
}

function isJsonContainer(text: string): boolean {
  if (!/^\s*[{[]/.test(text)) return false
  try {
    // Trimming takes off a byte-order mark.
    JSON.parse(text.trim())
    return true
  } catch {
    return false
  }
}
