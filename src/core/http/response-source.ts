import { SOURCE } from '../base/symbols.ts'

/** Trailing headers, or a function that gives them once the body has been sent. */
export type Trailers = HeadersInit | (() => HeadersInit | Promise<HeadersInit>)

/** What an `HttpResponse` was made from, so that it can be sent or copied without reading it. */
export interface ResponseSource {
  /** The whole body, `null` for none, or undefined where only the stream has it. */
  readonly body: string | Uint8Array<ArrayBuffer> | null | undefined
  readonly trailers: Trailers | undefined
  /** The `Content-Type` that a shorthand such as `json()` filled in, because none was given. */
  defaultType?: string | undefined
  /** The headers as they were given, since `Headers` loses the case of names and repeated lines. */
  headerLines: Array<[name: string, value: string]> | undefined
  /** Set once a client has the response. If a resolver returns the response again, a copy is sent. */
  taken: boolean
}

export function sourceOf(response: Response): ResponseSource | undefined {
  return (response as { [SOURCE]?: ResponseSource })[SOURCE]
}

/** Headers as they were written. Undefined for a `Headers`, which has lost that. */
export function linesIn(headers: HeadersInit | undefined): ResponseSource['headerLines'] {
  if (!headers) return []
  if (!Array.isArray(headers) && Symbol.iterator in Object(headers)) return undefined
  const lines = Array.isArray(headers) ? headers : Object.entries(headers)
  return lines.map(([name, value]) => [String(name), String(value)])
}

/** By shape, because a response may come from another realm or from a polyfill. */
export function isResponse(value: unknown): value is Response {
  const candidate = value as Partial<Response> | null | undefined
  return typeof candidate?.arrayBuffer === 'function' && typeof candidate.status === 'number'
}
