import type { HeaderEdits } from '../../core/http/headers.ts'

/** Header lines in their order and casing. */
export type HeaderLines = Array<[name: string, value: string]>

/** From Node's flat `[name, value, name, value, …]`. */
export function toLines(raw: readonly string[]): HeaderLines {
  const lines: HeaderLines = []
  for (let at = 0; at < raw.length; at += 2) lines.push([raw[at]!, raw[at + 1]!])
  return lines
}

/** As `Headers.get` gives it. `name` is in lower case. */
export function joinedValue(lines: HeaderLines, name: string): string | null {
  let joined: string | null = null
  for (const [lineName, value] of lines) {
    if (lineName.length !== name.length || lineName.toLowerCase() !== name) continue
    joined = joined === null ? value : joined + (name === 'cookie' ? '; ' : ', ') + value
  }
  return joined
}

export function editLines(lines: HeaderLines, edits: HeaderEdits): HeaderLines {
  const kept = lines.filter(([name]) => !edits.has(name.toLowerCase()))
  for (const [name, value] of edits) {
    if (value !== null) kept.push([name, value])
  }
  return kept
}

/** The form that Node's clients take. A repeated header becomes an array, under its first casing. */
export function toRecord(lines: HeaderLines): Record<string, string | string[]> {
  const byName = new Map<string, [string, string | string[]]>()
  for (const [name, value] of lines) {
    const earlier = byName.get(name.toLowerCase())
    if (earlier) earlier[1] = [earlier[1], value].flat()
    else byName.set(name.toLowerCase(), [name, value])
  }
  return Object.fromEntries(byName.values())
}

export function fromRecord(record: NodeJS.Dict<string | string[] | number>): HeaderLines {
  const lines: HeaderLines = []
  for (const [name, value] of Object.entries(record)) {
    if (Array.isArray(value)) for (const each of value) lines.push([name, String(each)])
    else if (value !== undefined && value !== null) lines.push([name, String(value)])
  }
  return lines
}

/** Leaves out the pseudo-headers of HTTP/2, which `Headers` refuses. */
export function withoutPseudo(lines: HeaderLines): HeaderLines {
  return lines.filter(([name]) => !name.startsWith(':'))
}

export function serialiseHead(startLine: string, lines: HeaderLines): string {
  let head = `${startLine}\r\n`
  for (const [name, value] of lines) head += `${name}: ${value}\r\n`
  return `${head}\r\n`
}
