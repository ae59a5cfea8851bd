import { unlessBroken } from '../document/document.ts'
import type { Parameter } from '../operation.ts'
import { impliedType, partsOf } from '../schema/parts.ts'
import { parameterValue } from './parameters.ts'

/** A query field by field, as a generated module types it. What is not declared stays text. */
export function queryValues(parameters: readonly Parameter[], url: URL): Record<string, unknown> {
  const fields = [...url.searchParams]
  const values = new Map<string, unknown>(fields)
  for (const parameter of parameters.filter((it) => it.in === 'query' && !isOneText(it))) {
    const { name, allowsEmpty } = parameter
    const value = parameterValue(parameter, fields)
    // `?limit=` is allowed to say nothing, and is no number.
    const saysNothing = allowsEmpty && value === '' && !isOfType(parameter, 'string')
    if (value === undefined || saysNothing) values.delete(name)
    else values.set(name, value)
  }
  return Object.fromEntries(values)
}

/** Such as a list with commas between, which conditions and resolvers see as it was sent. */
export function isOneText(parameter: Parameter): boolean {
  const isRepeated = parameter.in === 'query' && parameter.explode
  const isList = isOfType(parameter, 'array') && !isRepeated
  return parameter.style === 'json' || isList || isOfType(parameter, 'object')
}

export function isOfType({ schema }: Parameter, type: 'array' | 'object' | 'string'): boolean {
  const parts = (schema && unlessBroken(() => partsOf(schema))) ?? []
  return parts.some((part) => part.types?.includes(type) ?? impliedType(part) === type)
}
