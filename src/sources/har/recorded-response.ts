import { web } from '../../core/base/platform.ts'
import { fault } from '../../core/exchange/fault.ts'
import type { FaultKind } from '../../core/exchange/network.ts'
import { pacedStream } from '../../protocols/paced-stream.ts'
import { HttpResponse } from '../../core/http/http-response.ts'
import { allowsBody } from '../../core/http/status-text.ts'
import { replaySteps } from './chunks.ts'
import {
  headerIn,
  isAboutTransfer,
  type HeaderLines,
  type ResponseData,
  type Traffic,
} from './traffic.ts'

/** By the names that Chrome, Firefox and Safari give them. */
const FAULTS: ReadonlyArray<readonly [FaultKind, RegExp]> = [
  ['refused', /CONNECTION_REFUSED|Could not connect/],
  ['reset', /CONNECTION_(RESET|CLOSED)|NET_RESET|EMPTY_RESPONSE|connection was lost/],
  ['timeout', /TIMED_OUT|NET_TIMEOUT|request timed out/],
  ['dns', /NAME_NOT_RESOLVED|UNKNOWN_HOST|hostname could not be found/],
]

/** `earlier` has the recordings of the same request that came before this one. */
export function toResponse(
  traffic: Traffic,
  earlier: readonly Traffic[],
  asked: HeaderLines,
  keepsTime: boolean = false,
): Response {
  if ('error' in traffic.response) {
    const { error } = traffic.response
    const kind = FAULTS.find(([, name]) => name.test(error))?.[0]
    return kind ? fault(kind) : HttpResponse.error()
  }
  const isConditional = asked.some(([name]) => /^if-(none-match|modified-since)$/.test(name))
  const response = isConditional ? traffic.response : asSeenByApp(traffic.response, earlier)
  const { status, statusText, body, streaming } = response
  const headers = headersOf(response, traffic)
  // React Native's responses have no stream.
  if (!body || !streaming || !('body' in web.Response.prototype)) {
    return new HttpResponse(body ?? null, { status, statusText, headers })
  }
  headers.delete('content-length')
  const stream = pacedStream(replaySteps(body, streaming, keepsTime))
  return new HttpResponse(stream, { status, statusText, headers })
}

/** A browser's cache turned a 304 into a 200 before the app saw it, and no cache is here to. */
function asSeenByApp(response: ResponseData, earlier: readonly Traffic[]): ResponseData {
  if (response.status !== 304) return response
  if (response.body?.length) return { ...response, status: 200, statusText: 'OK' }
  const cached = earlier
    .map((it) => it.response as ResponseData)
    .findLast((it) => it.status === 200)
  return cached ?? response
}

function headersOf(response: ResponseData, { request, startedAt }: Traffic): Headers {
  const headers = new web.Headers()
  const { body = new Uint8Array(), status } = response
  for (const [name, value] of response.headers) {
    if (isAboutTransfer(name) || (name === 'content-encoding' && !isCompressed(response))) continue
    if (name === 'set-cookie') headers.append(name, withLifetimeKept(value, startedAt))
    else headers.append(name, name === 'content-type' ? withTrueCharset(value, response) : value)
  }
  const length =
    request.method === 'HEAD' ? headerIn(response.headers, 'content-length') : String(body.length)
  if (length && allowsBody(status)) headers.set('content-length', length)
  return headers
}

/** The format wants bodies decoded under their original header, but some proxies store the gzip. */
function isCompressed({ body, headers }: ResponseData): boolean {
  const isGzip = body?.[0] === 0x1f && body[1] === 0x8b
  return isGzip && /gzip/i.test(headerIn(headers, 'content-encoding')!)
}

function withTrueCharset(contentType: string, { body, isTranscoded }: ResponseData): string {
  const charset = /charset="?(?!"|utf-?8)[\w-]+"?/i
  if (!isTranscoded || !charset.test(contentType)) return contentType
  const readsTheSame = !/utf-?16/i.test(contentType) && body?.every((byte) => byte < 0x80)
  return readsTheSame ? contentType : contentType.replace(charset, 'charset=utf-8')
}

/** Or a session that was recorded last year would have ended before it began. */
function withLifetimeKept(cookie: string, recordedAt: number): string {
  return cookie.replace(/(;\s*expires=)([^;]+)/i, (whole, name: string, date: string) => {
    const lifetime = Date.parse(date) - recordedAt
    return lifetime > 0 ? name + new Date(Date.now() + lifetime).toUTCString() : whole
  })
}
