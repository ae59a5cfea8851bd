import type { Writable } from 'node:stream'
import { StandinError } from '../../core/base/errors.ts'
import { logError } from '../../core/base/log.ts'
import { web } from '../../core/base/platform.ts'
import { isDeliberateCut } from '../../core/exchange/fault.ts'
import type { IncomingRequest } from '../../core/exchange/incoming-request.ts'
import { byteLengthOf, isStream } from '../../core/http/body.ts'
import { redactUrl } from '../../core/http/redaction.ts'
import { linesIn, sourceOf, type Trailers } from '../../core/http/response-source.ts'
import { allowsBody } from '../../core/http/status-text.ts'
import { linesAsWritten } from './header-spelling.ts'
import { editLines, type HeaderLines } from './raw-headers.ts'
import { pump } from './streams.ts'

/** A handler's response, ready for either version of HTTP. */
export interface MockedMessage {
  readonly lines: HeaderLines
  readonly body: string | Uint8Array | ReadableStream<Uint8Array> | null
  readonly trailers: (() => Promise<HeaderLines>) | undefined
}

export function toMessage(response: Response, method: string): MockedMessage {
  const source = sourceOf(response)
  const hasBody = method !== 'HEAD' && allowsBody(response.status)
  const content = source?.body === undefined ? response.body : source.body
  if (!hasBody && isStream(content)) content.cancel().catch(() => {})

  const trailers = hasBody ? source?.trailers : undefined
  let lines = linesAsWritten(response.headers, source?.headerLines)
  if (trailers) {
    // HTTP/1 has room for trailers only after a body of undeclared length.
    lines = editLines(lines, new Map([['content-length', null]]))
  } else if (hasBody && !isStream(content)) {
    // A length copied from another response would cut this body short or stall the client.
    const length = typeof content === 'string' ? byteLengthOf(content) : (content?.length ?? 0)
    const { headers } = response
    if (headers.get('content-length') !== String(length) || headers.has('transfer-encoding')) {
      lines = editLines(
        lines,
        new Map([
          ['transfer-encoding', null],
          ['content-length', String(length)],
        ]),
      )
    }
  }
  return {
    lines,
    body: hasBody ? content : null,
    trailers: trailers && (() => trailerLinesOf(trailers)),
  }
}

async function trailerLinesOf(trailers: Trailers): Promise<HeaderLines> {
  const given = typeof trailers === 'function' ? await trailers() : trailers
  return linesAsWritten(new web.Headers(given), linesIn(given))
}

/** Writes the body and leaves the target open. Says whether the client took all of it. */
export async function writeBody(body: MockedMessage['body'], target: Writable): Promise<boolean> {
  if (isStream(body)) return pump(body, target)
  if (body !== null) target.write(body)
  return true
}

/** The client sees only a broken connection, so the cause is printed. */
export function reportBrokenResponse(
  request: Pick<IncomingRequest, 'method' | 'url'>,
  error: unknown,
): void {
  if (isReset(error) || isDeliberateCut(error)) return
  logError(`The response to ${request.method} ${redactUrl(request.url)} broke off.`, error)
}

/** `reset()` ends the streams that are still open, which is no fault of their handlers. */
function isReset(error: unknown): boolean {
  return (error as StandinError | undefined)?.code === 'ERR_STANDIN_RESET'
}

/** After an interim status a client waits for the response proper, which would never come. */
export function refuseInterimStatus(
  request: Pick<IncomingRequest, 'method' | 'url'>,
  { status }: Response,
): void {
  if (status < 100 || status > 199 || status === 101) return
  const error = new StandinError(
    'ERR_STANDIN_INVALID_RESPONSE',
    `The status ${status} is an interim one, and cannot end a request. Answer with 200 or above.`,
  )
  reportBrokenResponse(request, error)
  throw error
}

/** What a client is failed with for `HttpResponse.error()`. msw's wording, which tests match. */
export function networkError(): Error {
  return new TypeError('Network error')
}

/** Header lines with their names in lower case. */
export function linesOf(headers: Headers): HeaderLines {
  return linesAsWritten(headers, []).map(([name, value]) => [name.toLowerCase(), value])
}
