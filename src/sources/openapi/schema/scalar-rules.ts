import { isEqual } from '../json.ts'
import { hasFormat } from './formats.ts'
import { matchesPattern } from './patterns.ts'
import { allowsType, typeOf, type JsonType, type Schema } from './schema.ts'

const MAX_LISTED = 12

/** What is wrong with the kind of a value. It completes a sentence that names the value. */
export function kindProblem(schema: Schema, value: unknown): string | undefined {
  if (schema.isNever) return 'is not allowed'
  if (schema.types && !allowsType(schema.types, typeOf(value))) {
    return `must be ${schema.types.map(withArticle).join(' or ')}, but is ${withArticle(typeOf(value))}`
  }
  if (!schema.enum || schema.enum.some((member) => isEqual(member, value))) return undefined
  const listed = schema.enum.slice(0, MAX_LISTED).map((member) => JSON.stringify(member))
  if (schema.enum.length > MAX_LISTED) listed.push('…')
  return `must be ${listed.length > 1 ? 'one of ' : ''}${listed.join(', ')}`
}

/** With `isExact`, 0.3 is no multiple of 0.1, as for validators that simply divide. */
export function numberProblem(schema: Schema, value: number, isExact: boolean): string | undefined {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf, format = '' } = schema
  if (!Number.isFinite(value)) return 'must be a finite number'
  if (value < (minimum ?? -Infinity)) return `must be at least ${minimum}`
  if (value > (maximum ?? Infinity)) return `must be at most ${maximum}`
  if (value <= (exclusiveMinimum ?? -Infinity)) return `must be more than ${exclusiveMinimum}`
  if (value >= (exclusiveMaximum ?? Infinity)) return `must be less than ${exclusiveMaximum}`
  if (multipleOf !== undefined) {
    const quotient = value / multipleOf
    const tolerance = isExact ? 0 : Math.abs(quotient) * 4 * Number.EPSILON
    if (Math.abs(quotient - Math.round(quotient)) > tolerance) {
      return `must be a multiple of ${multipleOf}`
    }
  }
  if (format !== 'int32' && format !== 'int64') return undefined
  const fits = format === 'int32' ? value === (value | 0) : Number.isInteger(value)
  return fits ? undefined : `must be an integer of ${format.slice(3)} bits`
}

export function stringProblem(schema: Schema, value: string): string | undefined {
  const { minLength = 0, maxLength = Infinity, pattern, format } = schema
  if (minLength > 0 || value.length > maxLength) {
    const problem = countProblem([...value].length, minLength, maxLength, 'character')
    if (problem) return problem
  }
  if (format !== undefined && !hasFormat(format, value)) return `must have the format ${format}`
  return pattern === undefined || matchesPattern(pattern, value)
    ? undefined
    : `must match the pattern ${pattern}`
}

export function countProblem(
  count: number,
  min: number = 0,
  max: number = Infinity,
  noun: 'character' | 'item' | 'matching item' | 'member',
): string | undefined {
  const [side, limit] = count < min ? ['least', min] : count > max ? ['most', max] : []
  return side && `must have at ${side} ${limit} ${noun}${limit === 1 ? '' : 's'}`
}

function withArticle(type: JsonType): string {
  return type === 'null' ? type : `${/^[aio]/.test(type) ? 'an' : 'a'} ${type}`
}
