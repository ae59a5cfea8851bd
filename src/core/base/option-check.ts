import { describeValue, StandinError } from './errors.ts'

export interface OptionRule {
  /** Completes the sentence "it must be …". */
  expected: string
  accepts(value: unknown): boolean
}

export type OptionRules = Record<string, OptionRule>

export function ofType(type: 'boolean' | 'string' | 'function' | 'object'): OptionRule {
  return {
    expected: type === 'object' ? 'an object' : `a ${type}`,
    accepts: (value) => typeof value === type && value !== null,
  }
}

export function wholeNumber(least: number, most: number, expected: string): OptionRule {
  return {
    expected,
    accepts: (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
  }
}

/**
 * Throws on an unknown or ill-typed option, because an option that is silently ignored can let
 * requests out.
 */
export function checkOptions(caller: string, options: unknown, rules: OptionRules): void {
  if (options === undefined) return
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw invalidOption(
      `${caller} takes its options as an object, but got ${describeValue(options)}.`,
    )
  }
  for (const [name, value] of Object.entries(options)) {
    const rule = Object.keys(rules).includes(name) ? rules[name] : undefined
    if (!rule) throw unknownOption(caller, name, Object.keys(rules))
    if (value !== undefined && !rule.accepts(value)) {
      throw invalidOption(
        `The option "${name}" of ${caller} must be ${rule.expected}, but got ${describeValue(value)}.`,
      )
    }
  }
}

export function unknownOption(
  caller: string,
  name: string,
  known: readonly string[],
): StandinError {
  const nearest = nearestName(name, known)
  const hint = nearest ? `Did you mean "${nearest}"?` : `It accepts: ${known.join(', ')}.`
  return invalidOption(`${caller} has no option "${name}". ${hint}`)
}

export function invalidOption(message: string): StandinError {
  return new StandinError('ERR_STANDIN_INVALID_OPTION', message)
}

/** The known name that `name` is most likely a misspelling of. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  let nearest: string | undefined
  let limit = Math.min(2, name.length / 2)
  for (const candidate of known) {
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase())
    if (distance <= limit) {
      nearest = candidate
      limit = distance - 1
    }
  }
  return nearest
}

function editDistance(from: string, to: string): number {
  let previous = Array.from({ length: to.length + 1 }, (_, column) => column)
  for (let row = 0; row < from.length; row++) {
    const current = [row + 1]
    for (let column = 0; column < to.length; column++) {
      const replace = previous[column]! + (from[row] === to[column] ? 0 : 1)
      current.push(Math.min(replace, previous[column + 1]! + 1, current[column]! + 1))
    }
    previous = current
  }
  return previous[to.length]!
}
