import { isRecord } from '../../core/base/json.ts'
import { Random } from '../../sample-data/random.ts'
import { isHeaderName } from '../../sources/openapi/contract/message-rules.ts'
import { OpenApiDocument, unlessBroken } from '../../sources/openapi/document/document.ts'
import type { Operation, Parameter } from '../../sources/openapi/operation.ts'
import { templateOf } from '../../sources/openapi/routing/path-template.ts'
import { generate } from '../../sources/openapi/samples/generator.ts'
import { partsOf, propertySchema } from '../../sources/openapi/schema/parts.ts'
import type { Schema } from '../../sources/openapi/schema/schema.ts'
import { concreteType, kindOf } from '../../sources/openapi/wire/media-types.ts'
import { serialise, toText } from '../../sources/openapi/wire/serialise.ts'
import type { Probe } from './mocks.ts'

/** The parts of a request that an operation requires, with made-up values. */
export interface RequestSample {
  /** By the names that a handler of `fromOpenApi()` has for them, and in the order of the path. */
  readonly params: ReadonlyMap<string, string>
  readonly query: ReadonlyArray<readonly [string, string]>
  readonly headers: Probe['headers']
  readonly body: Probe['body']
}

export const NO_SAMPLE: RequestSample = {
  params: new Map(),
  query: [],
  headers: [],
  body: undefined,
}

/** The generator needs a document only to name it in errors, which are not shown here. */
const UNNAMED = new OpenApiDocument({ openapi: '3.1' }, '')

export function sampleRequest(operation: Operation): RequestSample {
  // Where the document is broken, the mock's own answer will show whether it can do without.
  return unlessBroken(() => requiredPartsOf(operation)) ?? NO_SAMPLE
}

function requiredPartsOf(operation: Operation): RequestSample {
  const { parameters } = operation.contract()
  const { names, query } = templateOf(operation)
  const requiredIn = (place: Parameter['in']): Array<[string, string]> =>
    parameters
      .filter((it) => it.in === place && (it.required || place === 'path'))
      .map((it) => [it.name, [valueOf(it)].flat().slice(0, 1).map(toText).join()])
  const inPath = new Map(requiredIn('path'))
  const { body, type } = sampleBody(operation)
  const headers = requiredIn('header').filter(
    ([name, value]) => isHeaderName(name) && /^[ -~]*$/.test(value),
  )
  return {
    params: new Map([...names].map(([alias, name]) => [alias, inPath.get(name) || '1'])),
    query: [...new Map([...requiredIn('query'), ...query])],
    headers: type ? [...headers, ['content-type', type]] : headers,
    body,
  }
}

function valueOf({ name, schema, examples }: Parameter): unknown {
  return examples[0]?.value ?? (schema ? sample(schema, name) : '1')
}

function sampleBody(operation: Operation): { body?: Probe['body']; type?: string } {
  const contents = operation.contract().body?.contents ?? []
  const content = contents.find(({ mediaType }) => kindOf(mediaType) === 'json') ?? contents[0]
  if (!content) return {}
  const mediaType = concreteType(content)
  const value = content.schema ? sample(content.schema) : {}
  const body = serialise(value, { content, mediaType }) as string | FormData
  // A form's type has its boundary, which `Request` chooses.
  return typeof body === 'string' ? { body, type: mediaType } : { body }
}

/** The generator makes responses, which leave out what is `writeOnly`, such as a password. */
function sample(schema: Schema, name?: string): unknown {
  const draw = (from: Schema, name?: string): unknown =>
    generate(UNNAMED, from, { random: new Random('check', name ?? ''), name }).value
  const value = draw(schema, name)
  if (!isRecord(value)) return value
  const parts = partsOf(schema)
  const missing = parts.flatMap(({ required = [] }) => required).filter((key) => !(key in value))
  return {
    ...value,
    ...Object.fromEntries(missing.map((key) => [key, draw(propertySchema(parts, key), key)])),
  }
}
