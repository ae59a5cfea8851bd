import {
  buildClientSchema,
  print,
  printSchema,
  type DocumentNode,
  type GraphQLSchema,
  type IntrospectionQuery,
} from 'graphql'
import { describeValue, messageOf } from '../../core/base/errors.ts'
import { isRecord } from '../../core/base/json.ts'
import { invalidOption } from '../../core/base/option-check.ts'
import { tagOf } from '../../core/http/body.ts'
import { decodeDocument } from '../../documents/decode.ts'
import { invalidDocument, type TextDocument } from '../../documents/document-error.ts'
import { parseJson } from '../../documents/json.ts'
import { readFileDocument } from '../../documents/read.ts'
import { MAX_SCHEMA_BYTES } from './limits.ts'
import { buildFromSdl } from './sdl.ts'

type SchemaPart =
  | string
  | URL
  | Uint8Array
  | DocumentNode
  | GraphQLSchema
  | { readonly __schema: object }
  | { readonly data: { readonly __schema: object } }

/** SDL, a file's path, a parsed or built schema, or the result of introspection. Or several. */
export type SchemaSource = SchemaPart | readonly SchemaPart[]

/** SDL has braces, or at least a space, and does not end in a file's extension. */
const LOCATION = /^[^\s{]+$|^[^\n{#]+\.\w+$/
const UNNAMED = 'The schema'

export function readSchema(source: SchemaSource): GraphQLSchema {
  const parts: readonly SchemaPart[] = Array.isArray(source) ? source : [source]
  if (parts.length === 0) throw notASchema(source)
  return buildFromSdl(
    parts.map((part, index) => toSdl(part, parts.length > 1 ? `Schema ${index + 1}` : UNNAMED)),
  )
}

/** Even a built schema goes through its text, which leaves the real resolvers behind. */
function toSdl(part: SchemaPart, name: string): TextDocument {
  const document = toText(part, name)
  if (document) {
    const isJson = /^\s*\{\s*"/.test(document.text)
    return isJson ? fromIntrospection(parseJson(document), document.name) : document
  }
  if (!isRecord(part)) throw notASchema(part)
  if ('getTypeMap' in part) return { name, text: printSchema(part as unknown as GraphQLSchema) }
  if ('definitions' in part) return { name, text: print(part as unknown as DocumentNode) }
  if ('then' in part) throw notASchema(part)
  return fromIntrospection(part, name)
}

function toText(part: SchemaPart, name: string): TextDocument | undefined {
  const isLocation = typeof part === 'string' ? LOCATION.test(part) : tagOf(part) === 'URL'
  if (isLocation) {
    if (!/^https?:/i.test(String(part))) {
      return readFileDocument(part as string | URL, { maxBytes: MAX_SCHEMA_BYTES })
    }
    throw invalidOption(
      'fromSchema() downloads nothing. Pass the text of the schema, and give the endpoint as { url }.',
    )
  }
  if (typeof part !== 'string' && !ArrayBuffer.isView(part)) return undefined
  if (part.length <= MAX_SCHEMA_BYTES) return decodeDocument(name, part)
  throw invalidDocument(name, `It is over the limit of ${MAX_SCHEMA_BYTES / 2 ** 20} MB. Trim it.`)
}

function fromIntrospection(json: unknown, name: string): TextDocument {
  const result = isRecord(json) && isRecord(json.data) ? json.data : json
  const fix = 'Pass SDL, or the whole result of an introspection query.'
  if (!isRecord(result) || !isRecord(result.__schema)) {
    throw invalidDocument(name, `It has no "__schema". ${fix}`)
  }
  try {
    return { name, text: printSchema(buildClientSchema(result as unknown as IntrospectionQuery)) }
  } catch (error) {
    throw invalidDocument(name, `${messageOf(error).slice(0, 300)} ${fix}`, error)
  }
}

function notASchema(value: unknown): Error {
  return invalidOption(
    `fromSchema() takes SDL, a path, a schema or the result of introspection, but got ${describeValue(value)}.`,
  )
}
