import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { allowsBody } from '../../../core/http/status-text.ts'
import { serialiseHead, toLines, type HeaderLines } from '../raw-headers.ts'
import { breakOff } from './exchange.ts'

type Head = Pick<IncomingMessage, 'httpVersion' | 'statusCode' | 'statusMessage' | 'rawHeaders'>

/** What lies beneath `writeHead` and `writeContinue`. Node's typings leave these members out. */
interface RawResponse extends ServerResponse {
  _header: string
  _writeRaw(data: string, encoding: BufferEncoding): void
}

/** Sends a head that another one, or another protocol, will follow. */
export function relayInterim(head: Head, outgoing: ServerResponse): void {
  ;(outgoing as RawResponse)._writeRaw(textOf(head, toLines(head.rawHeaders)), 'latin1')
}

/** Sends a real response on, with these header lines and the framing that they announce. */
export function relayResponse(
  response: IncomingMessage,
  lines: HeaderLines,
  outgoing: ServerResponse,
): void {
  const valueOf = (key: string): string | undefined =>
    lines.findLast(([name]) => name.toLowerCase() === key)?.[1]
  const [coding, length] = [valueOf('transfer-encoding'), valueOf('content-length')]
  const status = response.statusCode!
  // A 205 has no content, but unlike a 204 it is framed as if it had, and a client waits for its end.
  const hasBody = outgoing.req.method !== 'HEAD' && (allowsBody(status) || status === 205)
  const isChunked = /chunked$/i.test(coding ?? '')
  const endsWithConnection = hasBody && !isChunked && (coding !== undefined || length === undefined)

  // `writeHead` would add headers, change the version, and refuse much that clients accept.
  ;(outgoing as RawResponse)._header = textOf(response, lines)
  outgoing.chunkedEncoding = hasBody && isChunked
  flushHead(outgoing)
  if (endsWithConnection) outgoing.once('finish', () => outgoing.req.socket.end())
  response.on('error', () => breakOff(outgoing))
  response.on('end', () => {
    outgoing.addTrailers(toLines(response.rawTrailers))
    outgoing.end()
  })
  response.pipe(outgoing, { end: false })
}

/** `flushHeaders` would encode the head as UTF-8, and so garble every byte above 127. */
export function flushHead(message: Pick<Socket, 'write'>): void {
  message.write('', 'latin1')
}

function textOf({ httpVersion, statusCode, statusMessage }: Head, lines: HeaderLines): string {
  const status = String(statusCode).padStart(3, '0')
  return serialiseHead(`HTTP/${httpVersion} ${status} ${statusMessage}`, lines)
}
