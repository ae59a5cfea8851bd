import { web } from '../../../core/base/platform.ts'
import { byteLengthOf, tagOf } from '../../../core/http/body.ts'
import { HttpResponse } from '../../../core/http/http-response.ts'
import { allowsBody, statusTextOf } from '../../../core/http/status-text.ts'
import type { Random } from '../../../sample-data/random.ts'
import type { Fault } from '../contract/fault.ts'
import { isHeaderName } from '../contract/message-rules.ts'
import { isObject } from '../json.ts'
import type { Parameter } from '../operation.ts'
import { Validator } from '../schema/validator.ts'
import type { Representation } from '../wire/negotiation.ts'
import { isRawBody, serialise, toText } from '../wire/serialise.ts'
import type { Bodies } from './bodies.ts'
import type { Selection } from './selection.ts'

/** These describe the bytes that are really sent. */
const FRAMING = /^(content-(type|length|encoding)|transfer-encoding|connection|trailer|upgrade)$/i
/** Clients act on these, and a made-up value would have them page for ever, wait, or refuse. */
const DIRECTIVES =
  /^(link|set-cookie|retry-after|content-range|access-control-.*|.*(next-?(page|cursor|token|link)|continuation).*)$/i

export function buildResponse(
  { operation, status, representation }: Selection,
  value: unknown,
  headers: Headers,
): Response {
  const form = representation ?? undescribed(value)
  if (value === undefined || !allowsBody(status)) return new HttpResponse(null, { status, headers })
  const body = serialise(value, form)
  // A form's type has to name its boundary, which `Response` sees to.
  if (!headers.has('content-type') && tagOf(body) !== 'FormData') {
    headers.set('content-type', form.mediaType)
  }
  if (typeof body === 'string' && !form.mediaType.includes('event-stream')) {
    headers.set('content-length', String(byteLengthOf(body)))
  }
  return new HttpResponse(operation.method === 'HEAD' ? null : (body as string), {
    status,
    headers,
  })
}

/** The headers that the document describes, under any that are given. */
export function headersFor(
  { spec }: Selection,
  bodies: Bodies,
  random: Random,
  given?: HeadersInit,
): Headers {
  const headers = new web.Headers(given)
  for (const header of spec.headers) {
    const { name, required } = header
    const isLeftOut =
      !isHeaderName(name) || FRAMING.test(name) || (DIRECTIVES.test(name) && !required)
    if (isLeftOut || headers.has(name)) continue
    const value = headerValue(header, bodies, random.branch(name))
    if (value === null) continue
    const text = toHeaderText(value, header)
    // The next page of an example would lead to the same example again.
    headers.set(name, /^link$/i.test(name) ? text.replace(/(rel="?)next\b/gi, '$1self') : text)
  }
  return headers
}

/** As RFC 9457 describes. */
export function problemResponse(
  status: number,
  detail: string,
  errors?: readonly Fault[],
): Response {
  const problem = { type: 'about:blank', title: statusTextOf(status), status, detail, errors }
  const headers = { 'content-type': 'application/problem+json' }
  return HttpResponse.json(problem, { status, headers })
}

function headerValue(
  { name, schema, examples }: Parameter,
  bodies: Bodies,
  random: Random,
): unknown {
  const validator = new Validator('response', 'letter')
  const example = examples.find(({ value }) => !schema || validator.accepts(schema, value))
  if (example) return example.value
  const hint = /location$/i.test(name) ? 'url' : name
  return bodies.generate(schema ?? { pointer: '', types: ['string'] }, { random, name: hint })
}

function toHeaderText(value: unknown, { style, explode }: Parameter): string {
  const entries = isObject(value) && Object.entries(value).map((it) => it.join(explode ? '=' : ','))
  const text =
    style === 'json' ? JSON.stringify(value) : (entries || [value].flat()).map(toText).join()
  return text.replace(/\s+/g, ' ').replace(/[^ -~]/g, '?')
}

/** For a body that was given where the document describes none. */
function undescribed(value: unknown): Representation {
  const usual = isRawBody(value) ? 'application/octet-stream' : 'application/json'
  const mediaType = typeof value === 'string' ? 'text/plain' : usual
  return {
    mediaType,
    content: { mediaType, schema: undefined, itemSchema: undefined, examples: [] },
  }
}
