import { parseCookieHeader } from '../../../core/http/cookie-header.ts'
import { memoize } from '../lazy.ts'
import type { Contract, Parameter } from '../operation.ts'
import { contentFor, kindOf } from '../wire/media-types.ts'
import { readBody, type Fields, type MessageBody } from '../wire/message-body.ts'
import { bodyFault, type Fault } from './fault.ts'
import {
  bodyFaults,
  dataOf,
  headerFields,
  mediaTypeFault,
  parameterFaults,
} from './message-rules.ts'

/** A request, read once for all that need its parts. */
export interface Received {
  readonly url: URL
  readonly headers: Headers
  readonly body: MessageBody
}

/** By the names that the document gives them. */
export type PathValues = Readonly<Record<string, string>>

/** It leaves the request's own body unread. */
export const receive: (request: Request) => Promise<Received> = /* @__PURE__ */ memoize(
  async (request): Promise<Received> => ({
    url: new URL(request.url),
    headers: request.headers,
    body: request.body === null ? { kind: 'none' } : await readBody(request.clone()),
  }),
)

export function requestFaults(contract: Contract, received: Received, params: PathValues): Fault[] {
  const faults = contract.parameters
    // A document may declare a parameter that its path does not have.
    .filter((parameter) => parameter.in !== 'path' || Object.hasOwn(params, parameter.name))
    .flatMap((it) => parameterFaults(it, fieldsFor(it, received, params), 'request'))
  return [...faults, ...requestBodyFaults(contract, received)]
}

/** The request's body as data. Undefined if it has none, or none that can be read so. */
export function requestData({ body }: Contract, received: Received): unknown {
  const mediaType = received.headers.get('content-type') ?? ''
  return dataOf(received.body, contentFor(body?.contents ?? [], mediaType))
}

function requestBodyFaults({ body: expected }: Contract, { body, headers }: Received): Fault[] {
  if (!expected) return []
  const mediaType = headers.get('content-type')
  const content = contentFor(expected.contents, mediaType ?? '')
  if (body.kind !== 'none') {
    return content
      ? bodyFaults(body, content, 'request')
      : [mediaTypeFault(expected.contents, mediaType)]
  }
  if (!expected.required) return []
  // A form with no fields is written as nothing.
  if (content && kindOf(content.mediaType) === 'form') {
    return bodyFaults({ kind: 'form', fields: [] }, content, 'request')
  }
  return [bodyFault({ path: [], problem: 'is required' })]
}

function fieldsFor(parameter: Parameter, { url, headers }: Received, params: PathValues): Fields {
  if (parameter.in === 'path') return Object.entries(params)
  if (parameter.in === 'header') return headerFields(headers, parameter.name)
  if (parameter.in !== 'cookie') return [...url.searchParams]
  return Object.entries(parseCookieHeader(headers.get('cookie') ?? ''))
}
