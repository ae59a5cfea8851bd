import { essenceOf } from '../../core/http/media-type.ts'
import { decodeDocument } from '../../documents/decode.ts'
import { parseJson } from '../../documents/json.ts'
import { kindOf } from '../../sources/openapi/wire/media-types.ts'

/** A response, of the mocks or of the server, as far as it is compared. */
export interface Answer {
  readonly status: number
  /** Without parameters. Empty if there is none. */
  readonly mediaType: string
  /** `'unread'` is for a body that is not JSON, and for one that is missing from a recording. */
  readonly body: { readonly json: unknown } | 'none' | 'unread' | 'malformed'
}

const MAX_BODY_BYTES = 64 * 2 ** 20

/** Reads only JSON, because any other body may be a stream that never ends. */
export async function readAnswer(response: Response): Promise<Answer> {
  const { status, headers, body } = response
  const mediaType = essenceOf(headers.get('content-type') ?? '')
  const isEmpty = !body || headers.get('content-length') === '0'
  if (isEmpty || (mediaType && kindOf(mediaType) !== 'json')) {
    void body?.cancel().catch(() => {})
    return { status, mediaType, body: isEmpty ? 'none' : 'unread' }
  }
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of body) {
    size += chunk.length
    if (size > MAX_BODY_BYTES || (size > 0 && !mediaType))
      return { status, mediaType, body: 'unread' }
    chunks.push(chunk)
  }
  return { status, mediaType, body: size === 0 ? 'none' : parse(Buffer.concat(chunks)) }
}

function parse(bytes: Buffer): Answer['body'] {
  try {
    // Decoded leniently, as `response.json()` does: a stray byte in a value changes no shape.
    return { json: parseJson(decodeDocument('The body', bytes.toString())) }
  } catch {
    return 'malformed'
  }
}

export function jsonOf({ body }: Answer): unknown[] {
  return typeof body === 'object' ? [body.json] : []
}

export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300
}

export function isRedirect(status: number): boolean {
  return status >= 300 && status < 400
}
