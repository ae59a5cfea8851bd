import { tryParse } from '../../core/base/json.ts'
import { logError } from '../../core/base/log.ts'
import { byteLengthOf } from '../../core/http/body.ts'
import { sourceOf } from '../../core/http/response-source.ts'
import type { ReceivedBody } from '../xhr/xhr-body.ts'

/** An XHR's body in React Native, which has no streams, `TextDecoder` or `DOMParser`. */
export function receiveWhole(
  response: Response,
  responseType: XMLHttpRequestResponseType,
): ReceivedBody {
  let content: string | Uint8Array<ArrayBuffer> | undefined
  const text = (): string => (typeof content === 'object' ? decodeUtf8(content) : (content ?? ''))

  return {
    async read() {
      if (content !== undefined) return undefined
      const whole = sourceOf(response)?.body
      content = whole === undefined ? new Uint8Array(await response.arrayBuffer()) : (whole ?? '')
      if (typeof content === 'string') return byteLengthOf(content)
      if (responseType === 'blob' && String(encodeUtf8(text())) !== String(content)) {
        const message =
          'React Native cannot make a Blob of binary data, so the request failed. Use responseType "arraybuffer".'
        logError(message)
        throw new TypeError(message)
      }
      return content.length
    },
    cancel() {},
    text,
    as(type, mimeType) {
      if (type === 'json') return tryParse(text()) ?? null
      if (type === 'blob') return new Blob([text()], { type: mimeType })
      if (type !== 'arraybuffer') return null
      return (typeof content === 'object' ? content.slice() : encodeUtf8(text())).buffer
    },
  }
}

const REPLACEMENT = '\uFFFD'
const LONE_SURROGATE = /[\uD800-\uDFFF]/gu

function encodeUtf8(text: string): Uint8Array {
  const binary = unescape(encodeURIComponent(text.replace(LONE_SURROGATE, REPLACEMENT)))
  return Uint8Array.from(binary, (character) => character.charCodeAt(0))
}

function decodeUtf8(bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')
  return binary.replace(/[\x80-\xFF][\x80-\xBF]{0,3}/g, (sequence) => {
    try {
      return decodeURIComponent(escape(sequence))
    } catch {
      return REPLACEMENT
    }
  })
}
