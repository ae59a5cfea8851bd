import { own } from '../json.ts'
import type { Content, Parameter } from '../operation.ts'
import type { Violation } from '../schema/evaluation.ts'
import { anyItemSchema, anyPropertySchema, first, mayBe, partsOf } from '../schema/parts.ts'
import type { Direction, Schema } from '../schema/schema.ts'
import { Validator } from '../schema/validator.ts'
import { coerce, coerceForm } from '../wire/coercion.ts'
import type { Fields, MessageBody } from '../wire/message-body.ts'
import { parameterValue } from '../wire/parameters.ts'
import { bodyFault, parameterFault, type Fault } from './fault.ts'

/** The runtime adds these below the level at which mocks see a message. */
const UNSEEN_HEADERS =
  /^(host|origin|referer|user-agent|cookie|connection|content-length|transfer-encoding|accept-(encoding|language))$/i

export function parameterFaults(
  parameter: Parameter,
  fields: Fields,
  direction: Direction,
): Fault[] {
  const { name, schema, required } = parameter
  if (parameter.allowsEmpty && fields.some(([key, text]) => key === name && text === '')) return []
  const value = parameterValue(parameter, fields)
  if (value === undefined) {
    const isExcused = !required || (parameter.in === 'header' && UNSEEN_HEADERS.test(name))
    return isExcused ? [] : [parameterFault(parameter, { path: [], problem: 'is required' })]
  }
  const outcome = schema && new Validator(direction, 'intent').evaluate(schema, value)
  return outcome?.violations.map((violation) => parameterFault(parameter, violation)) ?? []
}

export function isHeaderName(name: string): boolean {
  return /^[\w!#$%&'*+.^`|~-]+$/.test(name)
}

export function headerFields(headers: Headers, name: string): Fields {
  const text = isHeaderName(name) ? headers.get(name) : null
  return text === null ? [] : [[name, text]]
}

/** Undefined for a body that is not read as data, such as a file. */
export function dataOf(body: MessageBody, content: Content | undefined): unknown {
  const schema = content?.schema ?? { pointer: '' }
  if (body.kind === 'json') return body.value
  // No standard says how a form holds a list.
  if (body.kind === 'form')
    return mayBe(schema, 'array') ? undefined : coerceForm(schema, body.fields)
  return body.kind === 'text' && !mayBe(schema, 'object') ? coerce(schema, body.text) : undefined
}

export function dataFaults(
  schema: Schema | undefined,
  data: unknown,
  direction: Direction,
  fileFields: readonly string[] = [],
): Fault[] {
  // A file is a file, whatever it holds.
  if (!schema || data === undefined || schema.format === 'binary') return []
  const isAboutFile = ({ path: [name, index] }: Violation): boolean => {
    if (!fileFields.some((field) => field.replace(/\[\d*\]$/, '') === name)) return false
    const property = anyPropertySchema(schema, String(name))
    // A lone file may stand for a list of one.
    const isItem = index !== undefined || !Array.isArray(own(data, String(name)))
    const file = isItem && mayBe(property, 'array') ? anyItemSchema(property) : property
    return mayBe(file, 'string') || first(partsOf(file), 'format') === 'binary'
  }
  const { violations } = new Validator(direction, 'intent').evaluate(schema, data)
  return violations.filter((it) => !isAboutFile(it)).map(bodyFault)
}

export function bodyFaults(body: MessageBody, content: Content, direction: Direction): Fault[] {
  if (body.kind === 'malformed') return [bodyFault({ path: [], problem: body.problem })]
  const fileFields = body.kind === 'form' ? body.fileFields : []
  return dataFaults(content.schema, dataOf(body, content), direction, fileFields)
}

export function mediaTypeFault(contents: readonly Content[], mediaType: string | null): Fault {
  const expected = contents.map((content) => content.mediaType).join(' or ')
  const problem = `must be ${expected}, but is ${mediaType || 'missing'}`
  return parameterFault({ name: 'Content-Type', in: 'header' }, { path: [], problem })
}
