import { wholeBodyOf } from '../../core/http/body.ts'
import { isHttpUrl, splitUrl } from '../../core/http/url.ts'
import { absoluteUrl } from '../absolute-url.ts'

export type XhrBody = Document | XMLHttpRequestBodyInit | null

export type HeaderList = Array<[name: string, value: string]>

/** What `open()` and the calls after it have set up. */
export interface XhrSetup {
  readonly method: string
  readonly url: string
  /** The arguments of `open()` after the URL. */
  readonly rest: readonly [async?: boolean, user?: string | null, password?: string | null]
  readonly headers: HeaderList
}

/** Undefined for what is not ours: a `blob:` or `data:` URL, or one that `open()` will refuse. */
export function toSetup(
  method: string,
  url: string | URL,
  ...rest: XhrSetup['rest']
): XhrSetup | undefined {
  try {
    const { href } = splitUrl(absoluteUrl(String(url)))
    if (/^(delete|get|head|options|post|put)$/i.test(method)) method = method.toUpperCase()
    return isHttpUrl(href) ? { method, url: href, rest, headers: [] } : undefined
  } catch {
    return undefined
  }
}

/** The names are in lower case. */
export function withoutHeaders(headers: HeaderList, names: readonly string[]): HeaderList {
  return headers.filter(([name]) => !names.includes(name.toLowerCase()))
}

export function isDocument(body: XhrBody): body is Document {
  return (body as Document | null)?.nodeType === 9
}

/** The body is used after `send()` has returned, by when the caller may have changed it. */
export function snapshotOf(body: XhrBody): XhrBody {
  if (body === null || typeof body !== 'object') return body === null ? null : String(body)
  if (isDocument(body)) return body.cloneNode(true) as Document
  if (!('append' in body && 'forEach' in body)) return wholeBodyOf(body) ?? body
  const copy = new (body.constructor as typeof FormData)()
  body.forEach((value, name) => copy.append(name, value))
  return copy
}
