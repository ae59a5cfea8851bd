import type { Any } from '../../core/base/types.ts'
import { LONGEST_TIMEOUT, millisecondsOf, type DelayMode } from '../../core/exchange/delay.ts'
import { statusTextOf } from '../../core/http/status-text.ts'
import { appendHeaders, type HeaderRecord } from './headers.ts'
import type { MockedResponse, ResponseTransformer } from './response.ts'
import { formatCookie, type CookieOptions } from './set-cookie.ts'

export function status(code: number, text?: string): ResponseTransformer {
  return edit((res) => {
    res.status = code
    res.statusText = text || statusTextOf(code)
  })
}

/** Appends to a header, or to several. */
export function set(
  ...args: [name: string, value: string] | [headers: HeaderRecord]
): ResponseTransformer {
  const [first, value = []] = args
  return edit((res) =>
    appendHeaders(res.headers, typeof first === 'string' ? { [first]: value } : first),
  )
}

/** Sets a cookie on the response, and on `document` where there is one. */
export function cookie(name: string, value: string, options?: CookieOptions): ResponseTransformer {
  return edit((res) => {
    const text = formatCookie(name, value, options ?? {})
    res.headers.append('set-cookie', text)
    if (typeof document !== 'undefined') document.cookie = text
  })
}

/** Holds the response back. The default is 5 ms in Node, and 100 to 400 ms elsewhere. */
export function delay(duration?: DelayMode | number): ResponseTransformer {
  return edit((res) => {
    res.delay = duration === 'infinite' ? LONGEST_TIMEOUT : millisecondsOf(duration ?? 'real')
  })
}

export function body<BodyType extends string | Blob | BufferSource | FormData | ReadableStream>(
  value: BodyType,
): ResponseTransformer<BodyType> {
  return edit((res) => void (res.body = value))
}

export function json<BodyType>(value: BodyType): ResponseTransformer<BodyType> {
  return typed('application/json', () => JSON.stringify(value))
}

export function text<BodyType extends string>(value: BodyType): ResponseTransformer<BodyType> {
  return typed('text/plain', () => value)
}

export function xml<BodyType extends string>(value: BodyType): ResponseTransformer<BodyType> {
  return typed('text/xml', () => value)
}

function typed(contentType: string, createBody: () => string): ResponseTransformer<Any> {
  return edit((res) => {
    res.headers.set('content-type', contentType)
    res.body = createBody()
  })
}

function edit(change: (res: MockedResponse) => void): ResponseTransformer {
  return (res) => {
    change(res)
    return res
  }
}
