import { statusOf } from '../../sources/openapi/answers/selection.ts'
import { unlessBroken } from '../../sources/openapi/document/document.ts'
import type { Contract, Operation, ResponseSpec } from '../../sources/openapi/operation.ts'
import { templateOf } from '../../sources/openapi/routing/path-template.ts'
import { mayBe, partsOf } from '../../sources/openapi/schema/parts.ts'
import type { Schema } from '../../sources/openapi/schema/schema.ts'
import { kindOf } from '../../sources/openapi/wire/media-types.ts'
import { negotiate } from '../../sources/openapi/wire/negotiation.ts'
import { fieldsType, type ApiKey } from './parameter-types.ts'
import {
  block,
  docComment,
  intersection,
  literal,
  operand,
  propertyKey,
  STRING,
  union,
  UNKNOWN,
  type Type,
} from './syntax.ts'
import { BINARY, type TypePrinter } from './type-printer.ts'

export interface Printers {
  readonly request: TypePrinter
  readonly response: TypePrinter
}

const UNREADABLE: Contract = { parameters: [], body: undefined, responses: [], security: [] }

/** The members of `Operations` for one operation: one by its id, and one by its method and path. */
export function operationMembers(
  operation: Operation,
  printers: Printers,
  ids: ReadonlySet<string>,
  apiKeys: readonly ApiKey[],
): string[] {
  const { id, route, summary } = operation
  const contract = unlessBroken(operation.contract) ?? UNREADABLE
  const [preferred] = contract.responses
  const json = negotiate(contract.body?.contents ?? [], 'application/json')
  const types = block([
    `params: ${paramsOf(operation, contract)}`,
    `query: ${fieldsType('query', contract.parameters, apiKeys, printers.request)}`,
    `headers: ${fieldsType('header', contract.parameters, apiKeys, printers.request)}`,
    `requestBody: ${printers.request.value(json?.content.schema).code}`,
    `responses: ${responsesOf(contract.responses, printers.response).code}`,
    `defaultStatus: ${preferred ? statusOf(preferred, operation) : 200}`,
    `examples: ${union(exampleNamesOf(contract).map((name) => ({ code: literal(name) }))).code}`,
  ])
  const alias = ids.has(route) ? [] : [`${literal(route)}: Operations[${literal(id)}]`]
  return [`${docComment(summary)}${propertyKey(id)}: ${types}`, ...alias]
}

/** A resolver gets each as the text that was in the path. */
function paramsOf(operation: Operation, { parameters }: Contract): string {
  const names = new Set(templateOf(operation).names.values())
  return block(
    [...names].map((name) => {
      const { schema } = parameters.find((it) => it.in === 'path' && it.name === name) ?? {}
      const choices = schema && unlessBroken(() => partsOf(schema).find((it) => it.enum)?.enum)
      const type = choices ? union(choices.map((it) => ({ code: literal(String(it)) }))) : STRING
      return `${propertyKey(name)}: ${type.code}`
    }),
  )
}

function responsesOf(responses: readonly ResponseSpec[], printer: TypePrinter): Type {
  if (responses.length === 0) return { code: '{ [status: number]: unknown }' }
  const bodyOf = (spec: ResponseSpec): string =>
    (unlessBroken(() => bodyType(spec, printer)) ?? UNKNOWN).code
  const final = responses.filter(({ status }) => !status.startsWith('1'))
  const bySpelling = new Map(final.map((spec) => [spec.status, spec]))
  const exact = [...bySpelling.values()].filter(({ status }) => /^\d+$/.test(status))

  const ranges = [...bySpelling.values()].flatMap((spec) => {
    const hundreds = exact.includes(spec) ? [] : hundredsOf(spec, final)
    if (hundreds.length === 0) return []
    const taken = exact.map(({ status }) => status).filter((it) => hundreds.includes(it[0]!))
    const all = `StatusesFrom<${hundreds.join(' | ')}>`
    const statuses = taken.length > 0 ? `Exclude<${all}, ${taken.join(' | ')}>` : all
    return { code: block([`[status in ${statuses}]: ${bodyOf(spec)}`]) }
  })
  const listed = { code: block(exact.map((spec) => `${spec.status}: ${bodyOf(spec)}`)) }
  // An operation with only a 101 still needs its default status among its responses.
  if (final.length === 0)
    return { code: `{ ${responses[0]!.status.replace('XX', '00')}: undefined }` }
  return intersection([...(exact.length > 0 ? [listed] : []), ...ranges])
}

/** The first digits of the statuses that `4XX` or `default` stands for. */
function hundredsOf(spec: ResponseSpec, all: readonly ResponseSpec[]): string[] {
  if (spec.status !== 'default') return [spec.status[0]!]
  // Beside a success it describes the errors, and so a 201 for a 200 is still a mistake.
  const covered = spec === all[0] ? ['2', '3', '4', '5'] : ['4', '5']
  return covered.filter((digit) => !all.some(({ status }) => status === `${digit}XX`))
}

/** In the form that a request gets unless it asks for another, which is JSON if there is any. */
function bodyType({ contents }: ResponseSpec, printer: TypePrinter): Type {
  const representation = negotiate(contents, null)
  if (!representation) return { code: 'undefined' }
  const { schema, itemSchema } = representation.content
  const kind = kindOf(representation.mediaType)
  const listOf = (item: Schema | undefined): Type => ({ code: `${operand(printer.value(item))}[]` })
  if (kind === 'json') return itemSchema ? listOf(itemSchema) : printer.value(schema)
  if (kind === 'binary')
    return schema && mayBe(schema, 'object') ? union([printer.value(schema), BINARY]) : BINARY
  const isOfItems = (kind === 'events' || kind === 'lines') && !(schema && mayBe(schema, 'array'))
  const data = itemSchema || isOfItems ? listOf(itemSchema ?? schema) : printer.value(schema)
  // Any other form may be given as the text that goes over the wire.
  return kind === 'text' && schema?.enum ? data : union([data, STRING])
}

function exampleNamesOf({ responses }: Contract): string[] {
  const contents = responses.flatMap((spec) => unlessBroken(() => spec.contents) ?? [])
  return contents.flatMap(({ examples }) => examples.flatMap(({ name }) => name ?? []))
}
