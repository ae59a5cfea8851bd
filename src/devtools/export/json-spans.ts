// Finds the values in valid JSON by their place in the text, so that no number is ever rounded
// and nothing is built for the parts that stay folded.

export interface Span {
  /** With its quotes. Undefined in an array. */
  readonly key?: string | undefined
  readonly start: number
  readonly end: number
}

const GAP = /[\s,:]*/y
const LITERAL = /[^\s,\]}]*/y

export function spanOfAll(json: string): Span {
  return { start: after(GAP, json, 0), end: json.trimEnd().length }
}

export function hasMembers(json: string, { start, end }: Span): boolean {
  return '[{'.includes(json[start]!) && after(GAP, json, start + 1) < end - 1
}

export function membersOf(json: string, { start, end }: Span): Span[] {
  const members: Span[] = []
  for (let at = after(GAP, json, start + 1); at < end - 1;) {
    const key = json[start] === '{' ? json.slice(at, endOfString(json, at)) : undefined
    if (key) at = after(GAP, json, at + key.length)
    const member = { key, start: at, end: endOfValue(json, at) }
    members.push(member)
    at = after(GAP, json, member.end)
  }
  return members
}

function endOfValue(json: string, start: number): number {
  if (!'"[{'.includes(json[start]!)) return after(LITERAL, json, start)
  let at = start
  let depth = 0
  do {
    const letter = json[at]
    if (letter === '[' || letter === '{') depth++
    else if (letter === ']' || letter === '}') depth--
    at = letter === '"' ? endOfString(json, at) : at + 1
  } while (depth > 0)
  return at
}

function endOfString(json: string, start: number): number {
  let at = start + 1
  while (json[at] !== '"') at += json[at] === '\\' ? 2 : 1
  return at + 1
}

function after(pattern: RegExp, json: string, start: number): number {
  pattern.lastIndex = start
  pattern.test(json)
  return pattern.lastIndex
}
