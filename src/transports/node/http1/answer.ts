import type { IncomingMessage } from 'node:http'
import type { Verdict } from '../../../core/exchange/network.ts'
import { builtin } from '../builtins.ts'
import { playHttp1Fault } from '../faults/play.ts'
import { networkError, refuseInterimStatus } from '../mocked-message.ts'
import { ParsedRequest } from '../parsed-request.ts'
import { toLines } from '../raw-headers.ts'
import { mirror } from '../socket-disguise.ts'
import { answerHandshake, isWebSocketHandshake } from '../websocket/upgrade.ts'
import { requestUrl, type Http1Exchange } from './exchange.ts'
import { forward } from './forward.ts'
import { respond } from './respond.ts'

/** Shows a request to the handlers and carries out their verdict. */
export async function answer(exchange: Http1Exchange): Promise<void> {
  const { call, incoming, outgoing, client } = exchange
  const { headers } = incoming
  let awaitsContinue = headers.expect?.toLowerCase() === '100-continue'
  const sendContinue = (): void => {
    if (awaitsContinue && !outgoing.headersSent) outgoing.writeContinue()
    awaitsContinue = false
  }

  try {
    const hasBody = 'transfer-encoding' in headers || Number(headers['content-length']) > 0
    const request =
      call.asked?.request ??
      new ParsedRequest({
        method: call.method,
        url: requestUrl(incoming.url!, call.origin),
        lines: toLines(incoming.rawHeaders),
        body: hasBody ? incoming : undefined,
        onBodyRead: sendContinue,
      })
    // Node throws away a body that nobody has begun to read, and a test may read it much later.
    if (hasBody) incoming.read(0)
    call.onArrival?.()
    outgoing.on('close', () => {
      if (!outgoing.writableEnded) request.abort()
      else if (!incoming.complete) followUpload(incoming, request)
    })

    if (call.asked && hasBody) await skipBody(incoming)
    const verdict = await (call.asked?.verdict ?? decide(exchange, request))
    if (!verdict) return
    if (verdict.type === 'pass') return forward(exchange, request, verdict, sendContinue)
    if (verdict.fault) return playHttp1Fault(exchange, verdict.fault, request.url)
    if (verdict.type === 'fail') throw verdict.error ?? verdict.cause ?? networkError()
    refuseInterimStatus(request, verdict.response)
    // A refusal spares the client its upload, which is what it asked to be told.
    if (verdict.response.status < 300) sendContinue()
    mirror(client, undefined)
    // undici frees a connection only when the event loop turns, and till then opens one for each call.
    // A client that ends its request in a write's callback must get there before it is answered.
    if (call.isUndici || (hasBody && !call.asked))
      await builtin('timers/promises').scheduler.yield()
    await respond(exchange, request, verdict.response)
  } catch (error) {
    client.destroy(error as Error)
  }
}

/** The handlers have the body already. Only the trailers that follow it are still needed. */
function skipBody(incoming: IncomingMessage): Promise<void> {
  return new Promise((resolve) => incoming.on('end', resolve).on('close', resolve).resume())
}

/** Gives no verdict if WebSocket handlers have taken the socket. */
async function decide(
  exchange: Http1Exchange,
  request: ParsedRequest,
): Promise<Verdict | undefined> {
  if (request.method === 'CONNECT') return { type: 'pass', headerEdits: new Map() }
  const { ask, startReal } = exchange.call
  const { socket, url: target } = exchange.incoming
  return isWebSocketHandshake(exchange.incoming)
    ? answerHandshake({ request, target, socket, ask, startReal })
    : ask(request)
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
