import { parse, tokensToRegexp, type Token } from 'path-to-regexp'
import { messageOf, StandinError } from '../base/errors.ts'

interface ParsedPath {
  /**
   * The ways to read the pattern. msw 2 takes `(…)` and `{…}` as syntax and msw 3 as text,
   * so a pattern with either has two readings, and a request may match whichever.
   */
  readings: Token[][]
  /** A query string written in the pattern. It takes no part in matching. */
  query: string | undefined
}

type Brackets = 'syntax' | 'text'

const IPV6_HOST = /^([^/]*\/\/)(\[[\da-f:.]+\])/i
/** An origin or none, and then segments that are plain text or one whole parameter. */
const SIMPLE_PATH = /^(https?:\/\/[\w.-]+(:\d+)?)?(\/([\w.~-]*|:[a-z_]\w*))+$/i
const LEXEME = /\\.|:\w+|\*+|[^\\:*?+#(){}]+|[^]/y

/** Parses a path pattern, or throws an error that says how to correct it. */
export function parsePath(path: string, asWritten: string): ParsedPath {
  const simple = parseSimplePath(path)
  if (simple) return { readings: [simple], query: undefined }
  const invalid = (problem: string): StandinError => invalidPath(asWritten, problem)

  const asText = translate(path, 'text')
  if (/\/\\:(\/|$)/.test(asText.source) && /\/:([/?#]|$)/.test(path)) {
    throw invalid('a ":" has no name after it. Name the parameter, as in "/users/:id".')
  }
  if (/(^|[^\\]):\w+:\w/.test(asText.source)) {
    throw invalid(
      'two parameters touch. If the second colon is text, escape it, as in "/:id\\\\:archive".',
    )
  }

  const asSyntax = /[({]|\/:\d/.test(path) ? translate(path, 'syntax') : asText
  const readings: Token[][] = []
  try {
    const tokens = parse(asSyntax.source)
    // A bad expression in a group, or a misplaced modifier, shows only when it is compiled.
    if (asSyntax !== asText || /:\w+[*+]/.test(path)) tokensToRegexp(tokens)
    readings.push(tokens)
  } catch (error) {
    if (asSyntax === asText || /:\w+\(/.test(path) || !hasPairedBrackets(path)) {
      throw invalid(
        `${messageOf(error)}. Correct it, or put "\\\\" before a character meant as text.`,
      )
    }
  }
  if (asSyntax !== asText) readings.push(...parseIfValid(asText.source))
  if (readings.length === 0) throw invalid('put "\\\\" before each character meant as text.')
  return { readings, query: asSyntax.query }
}

/** Gives the tokens that the general way would, for the commonest paths, at a fraction of its cost. */
function parseSimplePath(path: string): Token[] | undefined {
  if (!SIMPLE_PATH.test(path)) return undefined
  return path
    .split(/\/:(\w+)/)
    .flatMap((part, at): Token | [] =>
      at % 2 === 0
        ? part || []
        : { name: part, prefix: '/', suffix: '', pattern: '[^\\/#\\?]+?', modifier: '' },
    )
}

export function invalidPath(path: string, problem: string): StandinError {
  return new StandinError('ERR_STANDIN_INVALID_PATH', `The path "${path}" is not valid: ${problem}`)
}

function parseIfValid(source: string): Token[][] {
  try {
    const tokens = parse(source)
    tokensToRegexp(tokens)
    return [tokens]
  } catch {
    return []
  }
}

function hasPairedBrackets(path: string): boolean {
  const count = (bracket: string): number => path.replace(/\\./g, '').split(bracket).length
  return count('(') === count(')') && count('{') === count('}')
}

/** Rewrites msw's path syntax as that of path-to-regexp, which knows no wildcards or origins. */
function translate(path: string, brackets: Brackets): { source: string; query?: string } {
  const input = path.replace(IPV6_HOST, (_, scheme: string, host: string) => {
    return scheme + host.replace(/:/g, '\\:')
  })
  let source = ''
  let previous: 'parameter' | 'group' | 'other' = 'other'
  let groupDepth = 0

  for (let at = 0; at < input.length; at = LEXEME.lastIndex) {
    LEXEME.lastIndex = at
    const lexeme = LEXEME.exec(input)![0]
    const rest = input.slice(LEXEME.lastIndex)
    const after = previous
    previous = 'other'

    if (brackets === 'syntax' && (groupDepth > 0 || /^[(){}]/.test(lexeme))) {
      if (lexeme === '(') groupDepth++
      if (lexeme === ')') groupDepth--
      if (lexeme === ')' || lexeme === '}') previous = 'group'
      source += lexeme === ')' && groupDepth < 0 ? '\\)' : lexeme
      groupDepth = Math.max(groupDepth, 0)
    } else if (/^:\w/.test(lexeme)) {
      // A colon before digits is a port or a time of day, unless it opens a segment.
      const isParameter = /^:\D/.test(lexeme) || (brackets === 'syntax' && source.endsWith('/'))
      source += isParameter ? lexeme : `\\${lexeme}`
      if (isParameter) previous = 'parameter'
    } else if (lexeme.startsWith('*')) {
      source += after === 'parameter' ? '*' : '(.*)'
    } else if (lexeme === '?') {
      const isModifier = after !== 'other' && /^([/?#{.]|$)/.test(rest)
      if (!isModifier) return { source, query: rest }
      source += '?'
    } else if (lexeme === '#') {
      break
    } else if (lexeme === '+' && after !== 'other') {
      source += '+'
    } else {
      source += /^[\\:+(){}]$/.test(lexeme) ? `\\${lexeme}` : lexeme
    }
  }
  return { source }
}
