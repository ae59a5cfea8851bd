import { steadyTest } from './steady-match.ts'

const compiled = new Map<string, RegExp | undefined>()

/** Undefined for a pattern in a dialect that JavaScript cannot read, which then asks nothing. */
export function compilePattern(pattern: string): RegExp | undefined {
  if (!compiled.has(pattern)) {
    // What generators in Ruby, Java and Python write.
    const source = pattern
      .replace(/^\(\?i\)/, '')
      .replace(/^\\A/, '^')
      .replace(/(?<!\\)\\[zZ]$/, '$')
    const flags = pattern.startsWith('(?i)') ? 'i' : ''
    // Unicode mode is the standard's, but it refuses needless escapes such as `\_`.
    compiled.set(pattern, tryRegExp(source, `${flags}u`) ?? tryRegExp(source, flags))
  }
  return compiled.get(pattern)
}

export function matchesPattern(pattern: string, text: string): boolean {
  const regExp = compilePattern(pattern)
  return !regExp || steadyTest(regExp, text)
}

function tryRegExp(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags)
  } catch {
    return undefined
  }
}
