import { allowsBody } from '../../../core/http/status-text.ts'
import { asJson } from '../json.ts'
import type { Content, Operation, ResponseSpec } from '../operation.ts'
import { mayBe } from '../schema/parts.ts'
import type { Schema } from '../schema/schema.ts'
import { concreteType, contentFor, kindOf } from '../wire/media-types.ts'
import { readBody } from '../wire/message-body.ts'
import { isRawBody } from '../wire/serialise.ts'
import { bodyFault, type Fault } from './fault.ts'
import {
  bodyFaults,
  dataFaults,
  headerFields,
  mediaTypeFault,
  parameterFaults,
} from './message-rules.ts'

/** The description of a status: its own, that of its range, or the default. */
export function responseSpecFor(operation: Operation, status: number): ResponseSpec | undefined {
  const { responses } = operation.contract()
  const keys = [String(status), `${String(status)[0]}XX`, 'default']
  return keys.map((key) => responses.find((it) => it.status === key)).find(Boolean)
}

export function statusFault(operation: Operation, status: number): Fault {
  const documented = operation.contract().responses.map((response) => response.status)
  return {
    in: 'status',
    detail: `The status must be ${documented.join(' or ')}, but is ${Number.isNaN(status) ? 'no number' : status}.`,
  }
}

/** It leaves the response's own body unread, and does not wait for a stream or a file. */
export async function responseFaults(operation: Operation, response: Response): Promise<Fault[]> {
  const { status, headers } = response
  const spec = responseSpecFor(operation, status)
  if (!spec) return [statusFault(operation, status)]
  const faults = spec.headers
    .filter(({ name }) => !/^(content-type|set-cookie)$/i.test(name))
    .flatMap((header) => parameterFaults(header, headerFields(headers, header.name), 'response'))
  if (spec.contents.length === 0 || !allowsBody(status) || operation.method === 'HEAD')
    return faults

  const missing = bodyFault({ path: [], problem: 'is required' })
  if (response.body === null) return [...faults, missing]
  const mediaType = headers.get('content-type')
  const content = contentFor(spec.contents, mediaType ?? '')
  if (!content) return [...faults, mediaTypeFault(spec.contents, mediaType)]
  if (kindOf(mediaType ?? '') !== 'json') return faults
  const body = await readBody(response.clone())
  return [...faults, ...(body.kind === 'none' ? [missing] : bodyFaults(body, content, 'response'))]
}

/** The schema of all of a body. For a stream, that is a list of its items. */
export function wholeSchemaOf(content: Content): Schema | undefined {
  const { schema, itemSchema } = content
  const isStream = /^(events|lines)$/.test(kindOf(content.mediaType))
  const items = itemSchema ?? (isStream && schema && !mayBe(schema, 'array') ? schema : undefined)
  return items ? { pointer: items.pointer, types: ['array'], items } : schema
}

/** The faults of data that the user gave as a body. What is written out already is let be. */
export function givenBodyFaults(content: Content, body: unknown): Fault[] {
  const isWritten = typeof body === 'string' && kindOf(concreteType(content)) !== 'json'
  if (isWritten || isRawBody(body)) return []
  return dataFaults(wholeSchemaOf(content), asJson(body), 'response')
}
