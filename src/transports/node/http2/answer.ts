import type { IncomingHttpHeaders, ServerHttp2Stream } from 'node:http2'
import type { Verdict } from '../../../core/exchange/network.ts'
import { playHttp2Fault } from '../faults/play.ts'
import {
  networkError,
  refuseInterimStatus,
  reportBrokenResponse,
  toMessage,
  writeBody,
} from '../mocked-message.ts'
import { ParsedRequest } from '../parsed-request.ts'
import { fromRecord, toRecord, type HeaderLines } from '../raw-headers.ts'
import type { Http2Exchange } from './exchange.ts'
import { forward } from './forward.ts'
import { respondIfTrailersOnly } from './trailers-only.ts'

/** HTTP/2 forbids these, and a handler written for HTTP/1 may well set them. */
const CONNECTION_HEADER = /^(connection|keep-alive|proxy-connection|transfer-encoding|upgrade|te)$/i

/** Shows a request to the handlers and carries out their verdict. */
export async function answer(exchange: Http2Exchange, headers: IncomingHttpHeaders): Promise<void> {
  const { call, stream } = exchange
  let awaitsContinue = headers.expect === '100-continue'
  const sendContinue = (): void => {
    if (awaitsContinue && !stream.headersSent && !stream.closed)
      stream.additionalHeaders({ ':status': 100 })
    awaitsContinue = false
  }
  let trailers: IncomingHttpHeaders = {}
  const body = takeBody(stream)
  stream.once('trailers', (received) => (trailers = received))

  try {
    const {
      ':scheme': scheme = 'https',
      ':authority': host = headers.host,
      ':path': path,
    } = headers
    const request = new ParsedRequest({
      method: headers[':method']!,
      url: new URL(`${scheme}://${host}${path?.startsWith('/') ? path : '/'}`).href,
      lines: fromRecord(headers),
      body,
      onBodyRead: sendContinue,
    })
    if (stream.aborted) request.abort()
    stream.once('aborted', () => request.abort())

    const verdict: Verdict =
      request.method === 'CONNECT'
        ? { type: 'pass', headerEdits: new Map() }
        : await call.ask(request)
    if (verdict.type === 'pass')
      return forward(exchange, request, verdict, { sendContinue, trailers: () => trailers })
    if (verdict.fault) return playHttp2Fault(exchange, verdict.fault, request.url)
    if (verdict.type === 'fail') throw verdict.error ?? verdict.cause ?? networkError()
    refuseInterimStatus(request, verdict.response)
    if (verdict.response.status < 300) sendContinue()
    await respond(verdict.response, request, stream)
    // The body stays there for whoever reads it later.
    await request.drainBody()
  } catch (error) {
    call.client.destroy(error as Error)
  }
}

/** A body that has all arrived, as a unary call's has, is taken as bytes, which cost far less than a stream. */
function takeBody(stream: ServerHttp2Stream): ServerHttp2Stream | Uint8Array | undefined {
  // Node throws away a body that nobody reads, unless the stream is paused.
  if (!stream.endAfterHeaders && stream.state.remoteClose !== 1) return stream.pause()
  const bytes = stream.endAfterHeaders ? undefined : new Uint8Array(stream.read() ?? 0)
  // A stream closes only once it has been read to its end.
  stream.resume()
  return bytes
}

async function respond(
  response: Response,
  request: ParsedRequest,
  stream: ServerHttp2Stream,
): Promise<void> {
  const { lines, body, trailers } = toMessage(response, request.method)
  if (stream.closed || stream.destroyed) return void (await writeBody(body, stream.destroy()))

  const headers = toRecord(lines.filter(([name]) => !CONNECTION_HEADER.test(name)))
  const options = { waitForTrailers: trailers !== undefined, sendDate: false }
  const head = { ...headers, ':status': response.status }
  if (respondIfTrailersOnly(stream, head)) return
  stream.respond(head, options)
  try {
    if (!(await writeBody(body, stream))) return
    const trailerLines: HeaderLines = (await trailers?.()) ?? []
    stream.once('wantTrailers', () => stream.sendTrailers(toRecord(trailerLines)))
    stream.end()
  } catch (error) {
    reportBrokenResponse(request, error)
    stream.destroy(error as Error)
  }
}
