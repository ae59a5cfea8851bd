import { essenceOf } from '../../core/http/media-type.ts'
import { tryParse } from '../../core/base/json.ts'
import { web } from '../../core/base/platform.ts'
import { sourceOf } from '../../core/http/response-source.ts'
import { decodeBody, type DecoderFactory } from '../content-encoding.ts'

/** A response's body, as much of it as has arrived. */
export interface ReceivedBody {
  /** Takes in the next chunk and gives its size, or undefined at the end. */
  read(): Promise<number | undefined>
  cancel(reason: unknown): void
  text(mimeType: string): string
  /** The whole body, as `xhr.response` gives it. */
  as(type: Exclude<XMLHttpRequestResponseType, 'text'>, mimeType: string): unknown
}

export function receiveStream(response: Response, createDecoder?: DecoderFactory): ReceivedBody {
  const encoding = response.headers.get('content-encoding')
  // Node's streams wait on the global `queueMicrotask`, which may be fake, so they come second.
  const whole = encoding ? undefined : sourceOf(response)?.body
  const stream = whole === undefined ? response.body : null
  const reader = stream && decodeBody(stream, encoding, createDecoder).getReader()
  let unread = typeof whole === 'string' ? new web.TextEncoder().encode(whole) : whole
  let buffer = new Uint8Array()
  let size = 0
  let ended = false
  let decoding: { decoder: TextDecoder; offset: number; text: string } | undefined

  /** Decodes only what is new, because a client that follows a stream asks after every chunk. */
  function text(mimeType: string): string {
    decoding ??= { decoder: decoderFor(buffer, mimeType), offset: 0, text: '' }
    const fresh = buffer.subarray(decoding.offset, size)
    decoding.offset = size
    return (decoding.text += decoding.decoder.decode(fresh, { stream: !ended }))
  }

  return {
    async read() {
      const chunk = reader ? (await reader.read()).value : unread
      unread = null
      if (!chunk) return void (ended = true)
      if (!ArrayBuffer.isView(chunk)) throw new TypeError('A body must stream bytes.')
      if (size + chunk.length > buffer.length) {
        const previous = buffer
        buffer = new Uint8Array(size * 2 + chunk.length)
        buffer.set(previous)
      }
      buffer.set(chunk, size)
      size += chunk.length
      return chunk.length
    },
    cancel: (reason) => void reader?.cancel(reason).catch(() => {}),
    text,
    as(type, mimeType) {
      const bytes = buffer.subarray(0, size)
      if (type === 'arraybuffer') return bytes.slice().buffer
      if (type === 'blob') return new Blob([bytes], { type: essenceOf(mimeType) })
      if (type === 'json') return tryParse(new web.TextDecoder().decode(bytes)) ?? null
      return parseDocument(text(mimeType), mimeType, type === 'document')
    },
  }
}

/** A byte order mark outranks the declared charset. */
function decoderFor([first = 0, second = 0]: Uint8Array, mimeType: string): TextDecoder {
  const marked = { 0xfeff: 'utf-16be', 0xfffe: 'utf-16le', 0xefbb: 'utf-8' }[(first << 8) | second]
  try {
    return new web.TextDecoder(marked ?? /charset="?([^";\s]+)/i.exec(mimeType)?.[1])
  } catch {
    return new web.TextDecoder()
  }
}

function parseDocument(text: string, mimeType: string, allowsHtml: boolean): Document | null {
  const essence = essenceOf(mimeType)
  // Workers have no parser.
  if (!text || typeof DOMParser === 'undefined') return null
  if (allowsHtml && essence === 'text/html') return new DOMParser().parseFromString(text, essence)
  if (!/[/+]xml$/.test(essence)) return null
  const parsed = new DOMParser().parseFromString(text, 'application/xml')
  return parsed.querySelector('parsererror') ? null : parsed
}
