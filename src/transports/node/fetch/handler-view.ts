import { canParseUrl, splitUrl } from '../../../core/http/url.ts'
import type { FetchArguments } from '../../fetch/fetch-call.ts'
import { isRequest } from '../../fetch/is-request.ts'
import type { ParsedRequest, RequestView } from '../parsed-request.ts'
import type { HeaderLines } from '../raw-headers.ts'

/** The headers that a `fetch` adds by itself on the way to the wire, with the values that it gives them. */
const ADDED_BY_FETCH = new Map<string, RegExp>([
  ['accept', /^\*\/\*$/],
  ['accept-encoding', /^(identity(, identity)?|((br|gzip|deflate|zstd),? ?){2,})$/],
  ['accept-language', /^\*$/],
  ['cache-control', /^(no-cache|max-age=0)$/],
  ['pragma', /^no-cache$/],
  ['user-agent', /^(node|undici|node-fetch.*)$/],
  ...['connection', 'content-length', 'host', 'referer', 'sec-fetch-mode', 'transfer-encoding'].map(
    (name): [string, RegExp] => [name, /^/],
  ),
])

/** `fetch` sends its own value for these, whatever the caller gave. */
const REPLACED_BY_FETCH = new Set(['host', 'sec-fetch-mode'])

const OFF_THE_WIRE = [
  'cache',
  'credentials',
  'integrity',
  'keepalive',
  'mode',
  'redirect',
  'referrer',
  'referrerPolicy',
] as const

/**
 * A resolver is given the `Request` that the caller made, as in msw. So a request that is read off
 * a connection gets back what the wire does not carry, and loses the headers that `fetch` added.
 * What a dispatcher, a wrapper or a tracer has added stays.
 */
export function viewForHandlers(
  ...[input, given]: FetchArguments
): (request: ParsedRequest) => RequestView {
  const base = isRequest(input) ? input : undefined
  const fields = Object.fromEntries(
    OFF_THE_WIRE.map((name) => [name, given?.[name] ?? base?.[name]]),
  )
  const own = headersIn(given?.headers ?? base?.headers)
  const { url, fragment } = urlOf(input)

  return (request) => ({
    fields,
    url: request.url === url ? url + fragment : request.url,
    lines: request.lines.flatMap(([name, value]): HeaderLines => {
      const key = name.toLowerCase()
      if (!own.has(key)) return ADDED_BY_FETCH.get(key)?.test(value) ? [] : [[name, value]]
      return [[name, REPLACED_BY_FETCH.has(key) ? String(own.get(key)) : value]]
    }),
  })
}

export function urlOf(input: unknown): { url: string; fragment: string } {
  const text = isRequest(input) ? input.url : String(input)
  if (!canParseUrl(text)) return { url: text, fragment: '' }
  const { href, hash } = new URL(text)
  return { url: splitUrl(href).href, fragment: hash }
}

/** An iterator is left unread, since `fetch` can read it only once. */
function headersIn(headers: HeadersInit | undefined): Map<string, unknown> {
  const source = Object(headers) as Partial<Headers>
  const lines: unknown[][] = Array.isArray(headers)
    ? headers
    : typeof source.get === 'function' && typeof source.keys === 'function'
      ? Array.from(source.keys(), (name) => [name, source.get!(name)])
      : Object.entries(source)
  return new Map(lines.map((line) => [String(line?.[0]).toLowerCase(), line?.[1]]))
}
