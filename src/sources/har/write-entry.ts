import { textOf, toBase64 } from './bytes.ts'
import type { HarContent, HarEntry, HarMessage, HarParam, HarPostData } from './har-format.ts'
import {
  contentTypeOf,
  headerIn,
  waitOf,
  type Bytes,
  type FormPart,
  type HeaderLines,
  type RequestData,
  type ResponseData,
  type Traffic,
} from './traffic.ts'

const UNKNOWN = -1
const NOT_KEPT = 'The body was not kept.'

export function toEntry(traffic: Traffic): HarEntry {
  const { startedAt, duration, request, response } = traffic
  const [time, wait] = [Math.round(duration), Math.round(waitOf(traffic))]
  const { searchParams } = new URL(request.url)
  const postData = postDataOf(request)
  return {
    startedDateTime: new Date(startedAt).toISOString(),
    time,
    request: {
      method: request.method,
      url: request.url,
      ...messageOf(request.headers),
      queryString: [...searchParams].map(([name, value]) => ({ name, value })),
      ...(postData && { postData }),
    },
    response:
      'error' in response
        ? {
            ...responseOf({ status: 0, statusText: '', headers: [], body: new Uint8Array() }),
            _error: response.error,
          }
        : responseOf(response),
    cache: {},
    timings: { send: 0, wait, receive: time - wait },
  }
}

function responseOf(response: ResponseData): HarEntry['response'] {
  const { status, statusText, headers } = response
  const redirectURL = status >= 300 ? (headerIn(headers, 'location') ?? '') : ''
  return { status, statusText, ...messageOf(headers), redirectURL, content: contentOf(response) }
}

function messageOf(headers: HeaderLines): HarMessage {
  return {
    httpVersion: 'HTTP/1.1',
    headersSize: UNKNOWN,
    bodySize: UNKNOWN,
    // They are in the headers. A second copy would be one more place to edit.
    cookies: [],
    headers: headers.map(([name, value]) => ({ name, value })),
  }
}

function contentOf(response: ResponseData): HarContent {
  const { body, isCutShort, streaming } = response
  const head = { size: body?.length ?? 0, mimeType: contentTypeOf(response) }
  if (!body) return { ...head, comment: NOT_KEPT }
  const comment = 'The stream had not ended. This is its start.'
  return {
    ...head,
    ...spell(body),
    ...(isCutShort && { comment }),
    ...(streaming && { _chunks: [...streaming.chunks] }),
  }
}

function postDataOf(request: RequestData): HarPostData | undefined {
  const { body } = request
  const mimeType = contentTypeOf(request)
  if (!body) return { mimeType, comment: NOT_KEPT }
  if (Array.isArray(body)) return { mimeType: 'multipart/form-data', params: body.map(toParam) }
  if (body.length === 0) return undefined
  const { text, encoding } = spell(body)
  return { mimeType, text, ...(encoding && { _encoding: encoding }) }
}

function toParam({ name, fileName, contentType, content }: FormPart): HarParam {
  const { text, encoding } = spell(content ?? new Uint8Array())
  return {
    name,
    ...(fileName !== undefined && { fileName }),
    ...(contentType && { contentType }),
    value: text,
    ...(encoding && { _encoding: encoding }),
  }
}

/** As text wherever that loses nothing, so that it can be reviewed. */
function spell(bytes: Bytes): { text: string; encoding?: 'base64' } {
  const text = textOf(bytes)
  return text === undefined ? { text: toBase64(bytes), encoding: 'base64' } : { text }
}
