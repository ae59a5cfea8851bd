import { web } from '../../core/base/platform.ts'
import { setCookiesOf } from '../../core/http/headers.ts'
import { splitUrl } from '../../core/http/url.ts'
import { formPartsOf } from './multipart.ts'
import type { Bytes, HeaderLines, RequestData } from './traffic.ts'

/** `body` is the request's, as it was sent. */
export async function captureRequest(
  { method, url, headers }: Request,
  body: Bytes | undefined,
): Promise<RequestData> {
  const plain = body && ((await decompress(body, headers)) ?? body)
  const parts = plain && formPartsOf(plain, headers.get('content-type') ?? '')
  // The boundary is new in every request, and means nothing once the parts are apart.
  const lines = headerLinesOf(headers).map(
    ([name, value]) =>
      [name, parts && name === 'content-type' ? value.split(';')[0]! : value] as const,
  )
  return { method, url: splitUrl(url).href, headers: lines, body: parts ?? plain }
}

/** Uses the body up. */
export async function bodyOf(message: Request | Response): Promise<Bytes> {
  return new Uint8Array(await message.arrayBuffer())
}

export function headerLinesOf(headers: Headers): HeaderLines {
  const lines: Array<[string, string]> = []
  headers.forEach((value, name) => lines.push([name.toLowerCase(), value]))
  return [
    ...lines.filter(([name]) => name !== 'set-cookie'),
    ...setCookiesOf(headers).map((cookie) => ['set-cookie', cookie] as const),
  ]
}

/** Undoes a `Content-Encoding`. Gives undefined if this runtime cannot. */
export async function decompress(body: Bytes, headers: Headers): Promise<Bytes | undefined> {
  const codings =
    headers
      .get('content-encoding')
      ?.toLowerCase()
      .match(/[\w-]+/g) ?? []
  const applied = codings.filter((coding) => coding !== 'identity')
  if (applied.length === 0 || body.length === 0) return body
  try {
    const stream = applied.reduceRight((compressed, coding) => {
      const format = coding === 'br' ? 'brotli' : coding.replace('x-', '')
      return compressed.pipeThrough(new web.DecompressionStream(format as CompressionFormat))
    }, new web.Response(body).body!)
    return await bodyOf(new web.Response(stream))
  } catch {
    return undefined
  }
}
