import { splitUrl } from '../../core/http/url.ts'
import { encodeAddress } from '../../core/routing/address-encoding.ts'
import { textOf, toBase64 } from './bytes.ts'
import { replaceJsonValues, type FieldPath } from './json-values.ts'
import {
  contentTypeOf,
  isUrlEncoded,
  type Bytes,
  type FormPart,
  type RequestData,
} from './traffic.ts'

/** One thing that a request can be told from others by. */
export interface Field {
  /** Such as `['query', 'page']` or `['body', 'items', 0, 'id']`. */
  readonly path: FieldPath
  /** As JSON, with one spelling for each value. */
  readonly value: string
  /** Whether it is the content of an uploaded file. */
  readonly isUpload?: boolean
}

/** Method and URL, without the query. */
export function routeOf({ method, url }: Pick<RequestData, 'method' | 'url'>): string {
  const address = encodeAddress(splitUrl(url).address)
  return `${method.toUpperCase()} ${address.replace(/%[\da-f]{2}/gi, (it) => it.toUpperCase())}`
}

/** A request's query, headers and body, in a form that order, spacing and escaping do not change. */
export function fieldsOf(request: RequestData): Field[] {
  const { url, headers, body } = request
  return [
    ...pairFields('query', [...new URL(url).searchParams]),
    ...pairFields('headers', headers),
    ...(Array.isArray(body) ? partFields(body) : bodyFields(body, contentTypeOf(request))),
  ]
}

export function keyOf(fields: readonly Field[]): string {
  return fields
    .map(({ path, value }) => JSON.stringify(path) + value)
    .sort()
    .join('\n')
}

function bodyFields(body: Bytes | undefined, contentType: string): Field[] {
  if (!body?.length) return []
  const text = textOf(body)
  if (text === undefined) return [{ path: ['body'], value: binaryValue(body) }]
  const json = jsonFields(['body'], text)
  if (json) return json
  if (isUrlEncoded(contentType)) return pairFields('body', [...new URLSearchParams(text)])
  return [{ path: ['body'], value: JSON.stringify(text) }]
}

function partFields(parts: readonly FormPart[]): Field[] {
  const pathOf = numberRepeats('body')
  return parts.flatMap(({ name, fileName, content = new Uint8Array() }) => {
    const path = pathOf(name)
    const text = fileName === undefined ? textOf(content) : undefined
    if (text !== undefined) return textFields(path, text)
    return [
      { path: [...path, 'name'], value: JSON.stringify(fileName ?? '') },
      { path: [...path, 'content'], value: binaryValue(content), isUpload: true },
    ]
  })
}

function pairFields(root: string, pairs: ReadonlyArray<readonly [string, string]>): Field[] {
  const pathOf = numberRepeats(root)
  return pairs.flatMap(([name, value]) => textFields(pathOf(name), value))
}

/** The order of different names does not count, but that of one name's values does. */
function numberRepeats(root: string): (name: string) => FieldPath {
  const counts = new Map<string, number>()
  return (name) => {
    const count = counts.get(name) ?? 0
    counts.set(name, count + 1)
    return count === 0 ? [root, name] : [root, name, count]
  }
}

/** A parameter may hold JSON, as GraphQL's `variables` does. */
function textFields(path: FieldPath, text: string): Field[] {
  const inner = text.startsWith('{') ? jsonFields(path, text) : undefined
  return inner ?? [{ path, value: JSON.stringify(text) }]
}

function jsonFields(root: FieldPath, text: string): Field[] | undefined {
  const fields: Field[] = []
  const walked = replaceJsonValues(text, (path, source) => {
    // Ids of many digits would be rounded into one another.
    const value = /^-?\d{16,}$/.test(source) ? source : JSON.stringify(JSON.parse(source))
    fields.push({ path: [...root, ...path], value })
    return ''
  })
  return walked === undefined ? undefined : fields
}

function binaryValue(bytes: Bytes): string {
  return `"${bytes.length} bytes, in base64 ${toBase64(bytes)}"`
}
