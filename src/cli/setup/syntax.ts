// Just enough structure to add a line to a configuration file: brackets, statements and lists.
// Whether the file is valid is left to a real parser, which gives no tree to work on.
import { transform } from 'sucrase'
import { isComment, stringOf, tokensOf, type Token } from '../migrate/tokens.ts'

/** A token. An opening bracket stands for everything up to the one that closes it. */
export interface Piece extends Token {
  readonly end: number
  readonly inside: Run
}

/** Pieces that follow each other, such as a statement or an expression. */
export type Run = readonly Piece[]

/** A file is not in a shape that can be edited safely. The message completes "because …". */
export class CannotEdit extends Error {}

const OPENS = /^[([{]$/
const CLOSES = /^[)\]}]$/

export function parse(path: string, text: string): Run {
  checkSyntax(path, text)
  const tokens = tokensOf(path, text).filter((token) => !isComment(token))
  let at = 0
  const readRun = (): Run => {
    const run: Piece[] = []
    while (tokens[at] && !isBracket(tokens[at]!, CLOSES)) {
      const token = tokens[at++]!
      const opens = isBracket(token, OPENS)
      const inside = opens ? readRun() : []
      const last = opens ? tokens[at++] : token
      if (!last) throw new CannotEdit('its brackets could not be matched')
      run.push({ ...token, inside, end: last.start + last.value.length })
    }
    return run
  }
  return readRun()
}

function isBracket({ type, value }: Token, kind: RegExp): boolean {
  return type.endsWith('Punctuator') && kind.test(value)
}

function checkSyntax(path: string, text: string): void {
  try {
    if (path.endsWith('.json')) JSON.parse(text)
    else if (/\.[cm]?ts$/.test(path)) transform(text, { transforms: ['typescript'] })
    else transform(text, { transforms: ['typescript', 'jsx'] })
  } catch (error) {
    const line = (error as { loc?: { line: number } }).loc?.line
    throw new CannotEdit(`it has a syntax error${line ? ` on line ${line}` : ''}`)
  }
}

/** Without their semicolons. */
export function statementsOf(run: Run, text: string): Run[] {
  const statements: Piece[][] = [[]]
  for (const piece of run) {
    const previous = statements.at(-1)!.at(-1)
    if (piece.value === ';') statements.push([])
    else if (previous && endsStatement(previous, piece, text)) statements.push([piece])
    else statements.at(-1)!.push(piece)
  }
  return statements.filter(({ length }) => length > 0)
}

/** JavaScript's rule for a line break that has no semicolon before it. */
function endsStatement(previous: Piece, next: Piece, text: string): boolean {
  if (!/[\r\n]/.test(text.slice(previous.end, next.start))) return false
  const wantsMore =
    previous.type === 'Punctuator'
      ? !/^([([{!]|>+|\+\+|--)$/.test(previous.value)
      : /^(default|from|as|satisfies)$/.test(previous.value)
  return !wantsMore && next.type === 'IdentifierName' && next.value !== 'from'
}

/** An array's elements, an object's members or a call's arguments. */
export function itemsOf({ inside }: Piece): Run[] {
  const items: Piece[][] = [[]]
  for (const piece of inside) {
    if (piece.value === ',') items.push([])
    else items.at(-1)!.push(piece)
  }
  return items.filter(({ length }) => length > 0)
}

export function startsWith(run: Run, ...values: string[]): boolean {
  return values.every((value, at) => run[at]?.value === value)
}

/** Every piece, at any depth, in the order of the text. */
export function flatten(run: Run): Run {
  return run.flatMap((piece) => [piece, ...flatten(piece.inside)])
}

/** The expression without brackets around it, and without `as Type` or `satisfies Type`. */
export function bare(expression: Run): Run {
  const type = expression.findIndex(({ value }) => value === 'as' || value === 'satisfies')
  const rest = type > 0 ? expression.slice(0, type) : expression
  return rest.length === 1 && rest[0]!.value === '(' ? bare(rest[0]!.inside) : rest
}

/** The text of every plain string, at any depth. */
export function stringsIn(run: Run): string[] {
  return flatten(run).flatMap((piece) => stringOf(piece) ?? [])
}
