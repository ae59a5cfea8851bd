import { parse, visit } from 'jsonc-parser'
import type { FieldPath } from './json-values.ts'
import { labelFinder } from './labels.ts'

/**
 * Calls `replace` for each string in JSON that is cut short, or has comments or stray commas, and
 * puts the result in its place. Any other text stays as it is.
 */
export function replaceStringsInBrokenJson(
  text: string,
  replace: (path: FieldPath, value: string, labels: readonly string[]) => string,
): string {
  if (!/^[\s[{]{1,200}"/.test(text)) return text
  let [result, copiedUpTo] = ['', 0]
  try {
    const labelsAt = labelFinder(parse(text))
    visit(text, {
      onLiteralValue(value: unknown, offset, length, _line, _column, pathOf): void {
        if (typeof value !== 'string') return
        const safe = replace(pathOf(), value, labelsAt(pathOf()))
        if (safe === value) return
        result += text.slice(copiedUpTo, offset + 1) + safe
        // The last string may have no closing quote.
        copiedUpTo = offset + length - (text[offset + length - 1] === '"' ? 1 : 0)
      },
    })
  } catch {
    // It is nested too deeply for the parser. The rules for plain text still apply to it.
  }
  return result + text.slice(copiedUpTo)
}
