import { calleeBefore, follows, isComment, stringOf, type Token } from './tokens.ts'

/** A module's name in code, without its quotes. */
export interface Specifier {
  readonly name: string
  readonly start: number
  /** Whether a test runner replaces the module. */
  readonly isMocked?: boolean
}

const RUNNERS = ['jest', 'vi', 'vitest']
const RUNNER_METHODS =
  /^(mock|doMock|unmock|doUnmock|dontMock|setMock|deepUnmock|(require|import)(Actual|Mock)|createMockFromModule|unstable_(un)?mockModule)$/

const TRIPLE_SLASH = /(?<=^\/\/\/\s*<reference\s+types\s*=\s*["'])[^"']+/g
/** `@type {import('name')}` and `@import { Type } from 'name'`. */
const JSDOC =
  /(?<=@\w+\s+\{(?:[^{}@]|\{[^{}@]*\}?)*\bimport\(["']|@import\s[^@"']*\bfrom\s*["'])[\w@][^"'\s]*/g

/** Finds the strings that name a module, and no text that only looks like one. */
export function specifiersIn(tokens: readonly Token[]): Specifier[] {
  const code = tokens.filter((token) => !isComment(token))
  const inCode = code.flatMap((token, at): Specifier | [] => {
    const name = stringOf(token)
    if (name === undefined) return []
    const callee = calleeOf(code, at)
    if (!isDeclared(code, at) && !loadsModule(callee)) return []
    return { name, start: token.start + 1, isMocked: /\.(mock|doMock)$/.test(callee) }
  })
  return [...inCode, ...tokens.filter(isComment).flatMap(typeReferencesIn)]
}

function isDeclared(code: readonly Token[], at: number): boolean {
  if (code[at]!.type !== 'StringLiteral') return false
  if (follows(code, at, 'declare', 'module')) return true
  const isKeyword = follows(code, at, 'from') || follows(code, at, 'import')
  return isKeyword && code[at - 1]!.type === 'IdentifierName' && !follows(code, at - 1, '.')
}

/** The dotted name of the function whose whole first argument the token is, or else nothing. */
function calleeOf(code: readonly Token[], at: number): string {
  if (!follows(code, at, '(') || !/^[,)]$/.test(code[at + 1]?.value ?? '')) return ''
  return calleeBefore(code, at - 1)
}

function loadsModule(callee: string): boolean {
  if (/^(import|import\.meta\.resolve|(module\.)?require|require\.resolve)$/.test(callee))
    return true
  const [runner = '', method = '', extra] = callee.split('.')
  return RUNNERS.includes(runner) && RUNNER_METHODS.test(method) && !extra
}

function typeReferencesIn({ value, start }: Token): Specifier[] {
  if (!/msw|standin/.test(value)) return []
  const found = value.matchAll(value.startsWith('/**') ? JSDOC : TRIPLE_SLASH)
  return [...found].map(({ 0: name, index }) => ({ name, start: start + index }))
}
