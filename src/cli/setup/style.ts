import type { TextFile } from '../migrate/text-file.ts'
import { tokensOf } from '../migrate/tokens.ts'

/** How a project writes its code. */
export interface Style {
  readonly quote: string
  readonly semicolon: string
  readonly indent: string
  readonly lineEnd: string
}

export const DEFAULT_STYLE: Style = { quote: "'", semicolon: '', indent: '  ', lineEnd: '\n' }

/** What the file does not show is taken from `fallback`. */
export function styleOf({ path, original, lineEnd }: TextFile, fallback: Style): Style {
  const tokens = tokensOf(path, original)
  if (tokens.length === 0) return fallback
  const indentBefore = (offset: number): string | undefined =>
    /[\r\n]([ \t]+)$/.exec(original.slice(0, offset))?.[1]
  const indented = tokens.find(({ start }) => indentBefore(start))
  return {
    quote: tokens.find(({ type }) => type === 'StringLiteral')?.value[0] ?? fallback.quote,
    semicolon: tokens.some(({ value }) => value === ';') ? ';' : '',
    indent: indented ? indentBefore(indented.start)! : fallback.indent,
    lineEnd,
  }
}

/** Takes code with single quotes, semicolons, two spaces and line feeds. */
export function inStyle(code: string, { quote, semicolon, indent, lineEnd }: Style): string {
  return code
    .replaceAll("'", quote)
    .replace(/;$/gm, semicolon)
    .replace(/^( {2})+/gm, (spaces) => indent.repeat(spaces.length / 2))
    .replaceAll('\n', lineEnd)
}

export function importLine(names: readonly string[], from: string, isCommonJs: boolean): string {
  const list = `{ ${names.join(', ')} }`
  return isCommonJs ? `const ${list} = require('${from}');` : `import ${list} from '${from}';`
}
