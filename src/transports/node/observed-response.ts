import type { Readable } from 'node:stream'
import { web } from '../../core/platform.ts'
import { HttpResponse } from '../../core/responses/http-response.ts'
import { setResponseFields } from '../../core/responses/response-fields.ts'
import { decodeBody } from '../content-encoding.ts'
import { withoutPseudo, type HeaderLines } from './raw-headers.ts'
import { zlibDecoder } from './zlib-decoder.ts'

const UNREAD_LIMIT_BYTES = 16 * 2 ** 20

/** A copy of a real response for `response:bypass`. Leaving it unread never slows the client. */
export function observedResponse(
  head: { status: number; statusText?: string | undefined; lines: HeaderLines },
  source: Readable,
): Response {
  let stop: () => void
  const body = new web.ReadableStream<Uint8Array>(
    {
      start(controller): void {
        const fail = (message: string): void => {
          stop()
          controller.error(new Error(message))
        }
        const onData = (chunk: Uint8Array): void => {
          controller.enqueue(chunk)
          if (controller.desiredSize! < 0)
            fail('The copy of this response was left unread too long.')
        }
        const onEnd = (): void => {
          stop()
          controller.close()
        }
        const onClose = (): void => fail('The response broke off.')
        stop = () => void source.off('data', onData).off('end', onEnd).off('close', onClose)
        source.on('data', onData).on('end', onEnd).on('close', onClose)
      },
      cancel: () => stop(),
    },
    { highWaterMark: UNREAD_LIMIT_BYTES, size: (chunk) => chunk.length },
  )
  const headers = new web.Headers(withoutPseudo(head.lines))
  const decoded = decodeBody(body, headers.get('content-encoding'), zlibDecoder)
  const response = new HttpResponse(decoded, { status: head.status, headers })
  return setResponseFields(response, { statusText: head.statusText ?? '' })
}
