import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Verdict } from '../../../core/network.ts'
import { builtin } from '../builtins.ts'
import { playHttp1Fault } from '../faults/play.ts'
import {
  isStream,
  networkError,
  reportBrokenResponse,
  toMessage,
  writeBody,
} from '../mocked-message.ts'
import { ParsedRequest } from '../parsed-request.ts'
import { toLines } from '../raw-headers.ts'
import { mirror } from '../socket-disguise.ts'
import { answerHandshake, isWebSocketHandshake } from '../websocket/upgrade.ts'
import { breakOff, requestUrl, type Http1Exchange } from './exchange.ts'
import { forward } from './forward.ts'

/** Shows a request to the handlers and carries out their verdict. */
export async function answer(exchange: Http1Exchange): Promise<void> {
  const { call, incoming, outgoing, client } = exchange
  const { headers } = incoming
  let awaitsContinue = headers.expect?.toLowerCase() === '100-continue'
  const sendContinue = (): void => {
    if (awaitsContinue && !outgoing.headersSent) outgoing.writeContinue()
    awaitsContinue = false
  }
  // The client sees the response's own headers, and only those that framing needs beside them.
  outgoing.sendDate = false
  outgoing.removeHeader('connection')

  try {
    const hasBody = 'transfer-encoding' in headers || Number(headers['content-length']) > 0
    const request =
      call.decided?.request ??
      new ParsedRequest({
        method: call.method,
        url: requestUrl(incoming.url!, call.origin),
        lines: toLines(incoming.rawHeaders),
        body: hasBody ? incoming : undefined,
        onBodyRead: sendContinue,
      })
    // Node throws away a body that nobody has begun to read, and a test may read it much later.
    if (hasBody) incoming.read(0)
    outgoing.on('close', () => {
      if (!outgoing.writableEnded) request.abort()
      else if (!incoming.complete) followUpload(incoming, request)
    })

    const verdict = call.decided?.verdict ?? (await decide(exchange, request))
    if (!verdict) return
    if (verdict.type === 'pass') return forward(exchange, request, verdict, sendContinue)
    if (verdict.fault) return playHttp1Fault(exchange, verdict.fault, request.url)
    if (verdict.type === 'fail') throw verdict.error ?? verdict.cause ?? networkError()
    // A refusal spares the client its upload, which is what it asked to be told.
    if (verdict.response.status < 300) sendContinue()
    mirror(client, undefined)
    await respond(verdict.response, request, outgoing)
  } catch (error) {
    client.destroy(error as Error)
  }
}

/** Gives no verdict if WebSocket handlers have taken the socket. */
async function decide(
  exchange: Http1Exchange,
  request: ParsedRequest,
): Promise<Verdict | undefined> {
  if (request.method === 'CONNECT') return { type: 'pass', headerEdits: new Map() }
  return isWebSocketHandshake(exchange.incoming)
    ? answerHandshake(exchange, request)
    : exchange.call.ask(request)
}

/** Once it has answered, Node no longer tells the body's readers that the client has hung up. */
function followUpload(incoming: IncomingMessage, request: ParsedRequest): void {
  const { socket } = incoming
  const onClose = (): void => void (incoming.complete || incoming.destroy())
  socket.once('close', onClose)
  incoming.once('end', () => socket.off('close', onClose))
  if (socket.destroyed) onClose()
  if (!request.isForwarded) void request.drainBody()
}

async function respond(
  response: Response,
  request: ParsedRequest,
  outgoing: ServerResponse,
): Promise<void> {
  const { lines, body, trailers } = toMessage(response, request.method)
  outgoing.writeHead(response.status, response.statusText, lines)
  // As bytes: Node writes the head together with a string, and then in that string's encoding.
  const bytes = typeof body === 'string' ? builtin('buffer').Buffer.from(body) : body
  if (!trailers && !isStream(bytes)) return void outgoing.end(bytes ?? undefined)

  outgoing.flushHeaders()
  try {
    if (!(await writeBody(body, outgoing))) return
    if (trailers) outgoing.addTrailers(await trailers())
    outgoing.end()
  } catch (error) {
    reportBrokenResponse(request, error)
    breakOff(outgoing)
  }
}
