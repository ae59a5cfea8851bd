import { isMultipart } from '../../core/http/parsed-body.ts'
import { isHttpUrl, splitUrl } from '../../core/http/url.ts'
import { bytesOf, fromBase64, toByteString } from './bytes.ts'
import type { HarEntry, HarParam, HarPostData } from './har-format.ts'
import { isJsonContainer } from './json-values.ts'
import { formPartsOf } from './multipart.ts'
import {
  headerIn,
  type Bytes,
  type Chunk,
  type FormPart,
  type HeaderLines,
  type RequestData,
  type Streaming,
  type Traffic,
} from './traffic.ts'

/** Tools leave out much that the format requires, and write `null` for it too. */
type Loose<Value> = { [Key in keyof Value]?: Value[Key] | null }

export class BrokenEntry extends Error {
  /** The file and the pointer. */
  readonly where: string

  constructor(where: string, problem: string) {
    super(problem)
    this.where = where
  }
}

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/

/** Safari dates a redirect by a stopwatch, which puts it in 1970. */
const EARLIEST_DATE = /* @__PURE__ */ Date.UTC(1971, 0)

/** Firefox joins repeated headers by line ends. Safari joins them by commas, which dates have too. */
const BETWEEN_COOKIES = /\n|, (?=[^\s;,=]+=)/

/** Gives undefined for what is no HTTP exchange, such as a `data:` URL or a WebSocket. */
export function readEntry(
  entry: Loose<HarEntry> | null,
  where: string,
  isOwn: boolean,
): Traffic | undefined {
  if (!entry?.request) throw new BrokenEntry(where, 'The entry has no request. Remove it.')
  const request = readRequest(entry.request, `${where}/request`, isOwn)
  if (!request) return undefined
  const response = readResponse(entry.response ?? {}, entry.timings?.receive, `${where}/response`)
  if ('status' in response && response.status < 200) return undefined
  const date = Date.parse(String(entry.startedDateTime))
  const startedAt = isOwn || date > EARLIEST_DATE ? date : Number.NaN
  return { startedAt, duration: Math.max(0, Number(entry.time) || 0), request, response }
}

function readRequest(
  request: Loose<HarEntry['request']>,
  where: string,
  isOwn: boolean,
): RequestData | undefined {
  const method = String(request.method ?? '')
    .trim()
    .toUpperCase()
  if (!TOKEN.test(method)) {
    throw new BrokenEntry(`${where}/method`, 'This must be a method, such as "GET".')
  }
  // A proxy's tunnel, whose URL is only a host.
  if (method === 'CONNECT') return undefined
  let url: string
  try {
    url = new URL(request.url!).href
  } catch {
    throw new BrokenEntry(`${where}/url`, 'This must be an absolute URL.')
  }
  if (!isHttpUrl(url)) return undefined

  const postData: Loose<HarPostData> = request.postData ?? {}
  const headers = withDefault(readHeaders(request.headers), 'content-type', postData.mimeType)
  const type = headerIn(headers, 'content-type') ?? ''
  const hadBody = request.bodySize! > 0 || Number(headerIn(headers, 'content-length')) > 0
  // Of a request that was redirected, Safari keeps only the type.
  const mayHaveBody = request.postData || (!isOwn && request.bodySize === -1 && type !== '')
  const isMissing = hadBody || Boolean(mayHaveBody && typeof postData.text !== 'string')
  const body = readPostData(postData, type, `${where}/postData`, isOwn)
  return {
    method,
    url: splitUrl(url).href,
    headers,
    body: body ?? (isMissing && !/^(GET|HEAD)$/.test(method) ? undefined : new Uint8Array()),
  }
}

function readPostData(
  { text, params, _encoding, encoding }: Loose<HarPostData & { encoding: string }>,
  type: string,
  where: string,
  isOwn: boolean,
): RequestData['body'] {
  // Browsers leave a file's content out, or garble it.
  const trusted = (part: FormPart): FormPart =>
    isOwn || part.fileName === undefined ? part : { ...part, content: undefined }
  if (text) {
    const bytes = readContent(text, _encoding ?? encoding, `${where}/text`)
    return formPartsOf(bytes, type)?.map(trusted) ?? bytes
  }
  const fields = Array.isArray(params) ? params.filter(isNamed) : []
  if (fields.length === 0) return undefined
  if (isMultipart(type)) return fields.map((it) => trusted(readParam(it, `${where}/params`)))
  const pairs = fields.map(({ name, value }) => [name, String(value ?? '')])
  // Charles cuts up whatever is sent as a form, even if it is JSON.
  const joined = pairs.map(([name, value]) => (value ? `${name}=${value}` : name)).join('&')
  return bytesOf(isJsonContainer(joined) ? joined : new URLSearchParams(pairs).toString())
}

function readParam(param: HarParam, where: string): FormPart {
  const content = readContent(String(param.value ?? ''), param._encoding, where)
  return { name: param.name, fileName: param.fileName ?? undefined, content }
}

function readResponse(
  response: Loose<HarEntry['response'] & { _failureText: string }>,
  receiveTime: unknown,
  where: string,
): Traffic['response'] {
  const status = Number(response.status ?? 0)
  if (status <= 0) return { error: String(response._error ?? response._failureText ?? '') }
  if (!Number.isInteger(status) || status < 100 || status > 999) {
    throw new BrokenEntry(`${where}/status`, 'This must be a status, such as 200.')
  }
  const content: Loose<HarEntry['response']['content'] & { _file: string }> = response.content ?? {}
  if (content._file) {
    throw new BrokenEntry(
      `${where}/content`,
      'The body is in a file of its own. Record with content: "embed".',
    )
  }
  const { text = null, encoding, mimeType } = content
  // Chrome's name for no type.
  const type = mimeType === 'x-unknown' ? undefined : mimeType
  const headers = withDefault(readHeaders(response.headers), 'content-type', type)
  const isRedirect = status >= 300 && status < 400
  return {
    status,
    statusText: toFieldValue(String(response.statusText ?? '')),
    headers: isRedirect ? withDefault(headers, 'location', response.redirectURL) : headers,
    body: text === null ? undefined : readContent(text, encoding, `${where}/content/text`),
    streaming: readStreaming(content._chunks, receiveTime, `${where}/content/_chunks`),
    isTranscoded: !isBase64(encoding),
  }
}

function readStreaming(
  chunks: unknown,
  receiveTime: unknown,
  where: string,
): Streaming | undefined {
  if (chunks === undefined || chunks === null) return undefined
  const isChunk = (it: Loose<Chunk> | null): boolean =>
    Number.isInteger(it?.size) && it!.size! > 0 && Number.isFinite(it!.time) && it!.time! >= 0
  if (!Array.isArray(chunks) || !chunks.every(isChunk)) {
    throw new BrokenEntry(
      where,
      'This must be a list such as [{ "size": 9, "time": 0 }]. Correct it, or remove it to replay the body in one piece.',
    )
  }
  const last: Chunk | undefined = chunks.at(-1)
  return last && { chunks, duration: Math.max(last.time, Number(receiveTime) || 0) }
}

function readContent(text: unknown, encoding: unknown, where: string): Bytes {
  if (typeof text !== 'string') throw new BrokenEntry(where, 'This must be a string.')
  if (!isBase64(encoding)) return bytesOf(text)
  try {
    return fromBase64(text)
  } catch {
    throw new BrokenEntry(where, 'This is not base64. Correct it, or remove the encoding.')
  }
}

function isBase64(encoding: unknown): boolean {
  return String(encoding).toLowerCase() === 'base64'
}

/** Leaves out HTTP/2's pseudo-headers, and splits those that a browser joined. */
function readHeaders(headers: unknown): HeaderLines {
  return (Array.isArray(headers) ? headers : [])
    .filter((header) => isNamed(header) && TOKEN.test(header.name.trim()))
    .flatMap(({ name, value }: HarParam) =>
      String(value ?? '')
        .split(/^\s*set-cookie\s*$/i.test(name) ? BETWEEN_COOKIES : '\n')
        .map((line) => [name.trim().toLowerCase(), toFieldValue(line)] as const),
    )
}

function withDefault(headers: HeaderLines, name: string, value: unknown): HeaderLines {
  const isWanted = value && typeof value === 'string' && headerIn(headers, name) === undefined
  return isWanted ? [...headers, [name, toFieldValue(value)]] : headers
}

/** A header holds bytes and no control characters, where a HAR holds any text. */
function toFieldValue(text: string): string {
  const bytes = /[^\0-\xff]/.test(text) ? toByteString(bytesOf(text)) : text
  return bytes.replace(/[^\t -~\x80-\xff]/g, '').replace(/^[\t ]+/, '')
}

function isNamed(item: Loose<HarParam> | null): boolean {
  return typeof item?.name === 'string'
}
