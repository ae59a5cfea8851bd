import type { OpenApiDocument } from '../../sources/openapi/document/document.ts'
import { isObject, own } from '../../sources/openapi/json.ts'
import type { Parameter } from '../../sources/openapi/operation.ts'
import { isOfType, isOneText } from '../../sources/openapi/wire/query-values.ts'
import { block, propertyKey, STRING } from './syntax.ts'
import type { TypePrinter } from './type-printer.ts'

/** A parameter that a security scheme asks for, and that no operation lists. */
export type ApiKey = Pick<Parameter, 'in' | 'name'>

export function apiKeysOf({ root }: OpenApiDocument): ApiKey[] {
  const components = own(root, 'components')
  const schemes = isObject(components)
    ? own(components, 'securitySchemes')
    : own(root, 'securityDefinitions')
  return Object.values(isObject(schemes) ? schemes : {}).filter(
    (scheme): scheme is ApiKey =>
      isObject(scheme) && scheme.type === 'apiKey' && typeof scheme.name === 'string',
  )
}

/** The query or the headers of an operation, field by field as they are sent. */
export function fieldsType(
  place: 'query' | 'header',
  parameters: readonly Parameter[],
  apiKeys: readonly ApiKey[],
  printer: TypePrinter,
): string {
  const members = new Map<string, string>()
  for (const { name } of apiKeys.filter((key) => key.in === place)) {
    members.set(name, `${propertyKey(name)}?: string`)
  }
  for (const parameter of parameters.filter((it) => it.in === place)) {
    const { name, required, schema } = parameter
    const type = isOneText(parameter) ? STRING : printer.value(schema)
    const isAlwaysThere = required && !namesItsOwnFields(parameter)
    members.set(name, `${propertyKey(name)}${isAlwaysThere ? '' : '?'}: ${type.code}`)
  }
  const isOpen = place === 'query' && parameters.some(namesItsOwnFields)
  return block([...members.values(), ...(isOpen ? ['[name: string]: unknown'] : [])])
}

/** An object in a query is sent as `a=1&b=2` or `filter[a]=1`. */
function namesItsOwnFields(parameter: Parameter): boolean {
  const isSpread = parameter.in === 'query' && parameter.style !== 'json'
  return parameter.in === 'querystring' || (isSpread && isOfType(parameter, 'object'))
}
