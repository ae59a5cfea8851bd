import { fieldsOf } from '../../core/http/parsed-body.ts'
import { splitUrl } from '../../core/http/url.ts'
import type { PathParams } from '../../core/routing/path-params.ts'

/** One object for all the callbacks of a request, so middleware may add to it. */
export interface RouterRequest<Params = PathParams> {
  readonly method: string
  /** The whole URL, without its fragment. */
  readonly url: string
  /** The origin, and the part of the path that led to the current scope. */
  baseUrl: string
  /** The rest of the path, without the query. */
  path: string
  params: Params
  /** A name that is repeated gives an array. */
  query: Record<string, string | string[] | undefined>
  readonly headers: Headers
  readonly cookies: Record<string, string>
  /** The standard `Request`. */
  readonly raw: Request
  /** The body can be read any number of times, in any of these ways. */
  json<Body = unknown>(): Promise<Body>
  text(): Promise<string>
  formData(): Promise<FormData>
  arrayBuffer(): Promise<ArrayBuffer>
  blob(): Promise<Blob>
}

export function createRequest(raw: Request, cookies: Record<string, string>): RouterRequest {
  const { href, address, origin, pathname } = splitUrl(raw.url)
  return {
    method: raw.method,
    url: href,
    baseUrl: origin,
    path: pathname,
    params: {},
    query: fieldsOf(new URLSearchParams(href.slice(address.length))) as RouterRequest['query'],
    headers: raw.headers,
    cookies,
    raw,
    json: () => raw.clone().json(),
    text: () => raw.clone().text(),
    formData: () => raw.clone().formData(),
    arrayBuffer: () => raw.clone().arrayBuffer(),
    blob: () => raw.clone().blob(),
  }
}
