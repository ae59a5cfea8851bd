import type { ClientRequest, IncomingMessage } from 'node:http'
import type { Socket } from 'node:net'
import { copyFrom, observeResponse } from '../observed-response.ts'
import type { ParsedRequest } from '../parsed-request.ts'
import { editLines, toLines } from '../raw-headers.ts'
import { mirror } from '../socket-disguise.ts'
import type { ConnectionPass } from '../tickets.ts'
import { breakOff, type Http1Exchange } from './exchange.ts'
import { flushHead, relayInterim, relayResponse } from './relay.ts'
import { respond } from './respond.ts'

/** Makes the request for real, and relays whatever comes back as it comes. */
export function forward(
  exchange: Http1Exchange,
  request: ParsedRequest,
  pass: ConnectionPass,
  sendContinue: () => void,
): void {
  const { call, incoming, outgoing, client } = exchange
  if (request.isAborted) return pass.observe?.()
  outgoing.once('close', () => pass.observe?.())
  const real = call.startReal({
    method: request.method,
    path: incoming.url,
    lines: editLines(request.lines, pass.headerEdits),
  })
  let response: IncomingMessage | undefined

  real.on('error', (error) => {
    if (response ? response.complete : outgoing.headersSent) return
    // What came before the failure arrives before it.
    if (response) outgoing.write('', () => client.destroy(error))
    else if (call.onUnreachable) void respond(exchange, request, call.onUnreachable(error))
    // Each client has its own error for a server that hangs up.
    else if (error.message === 'socket hang up') breakOff(outgoing)
    else client.destroy(error)
  })
  real.on('information', (interim) => {
    // A client that asked may have been told to go on already, and must not be told twice.
    if (interim.statusCode === 100 && incoming.headers.expect) sendContinue()
    else relayInterim(interim, outgoing)
  })
  real.on('response', (received) => {
    response = received
    const { statusCode: status = 0, statusMessage: statusText, rawHeaders } = received
    mirror(client, received.socket)
    const lines = toLines(rawHeaders)
    relayResponse(received, call.editHead?.(lines) ?? lines, outgoing)
    copyFrom(received, observeResponse(pass, { url: request.url, status, statusText, lines }))
  })
  const splice = (accepted: IncomingMessage, socket: Socket, head: Buffer): void => {
    response = accepted
    mirror(client, socket)
    relayInterim(accepted, outgoing)
    pass.observe?.()
    incoming.socket.write(head)
    socket.on('error', (error) => client.destroy(error))
    join(incoming.socket, socket)
  }
  real.on('upgrade', splice).on('connect', splice)
  outgoing.once('close', () => {
    if (!response?.complete) real.destroy()
  })
  void upload(request, incoming, real)
}

/** Sends the body. It goes on after an early response, for as long as both ends do. */
async function upload(
  request: ParsedRequest,
  incoming: IncomingMessage,
  real: ClientRequest,
): Promise<void> {
  const { socket } = incoming
  const onClientGone = (): void => void (incoming.complete || real.destroy())
  socket.on('close', onClientGone)
  real.once('response', (response) => {
    // Node stops telling a request of this once its response is complete.
    const onDrain = (): void => void real.emit('drain')
    const { socket: realSocket } = response
    realSocket.on('drain', onDrain)
    real.once('close', () => realSocket.off('drain', onDrain))
  })
  try {
    // A client may wait for the server's answer before it writes its body.
    if (!incoming.complete) flushHead(real)
    if (!(await request.sendBody(real))) return void request.drainBody()
    real.addTrailers(toLines(incoming.rawTrailers))
    real.end()
  } catch (error) {
    real.destroy(error as Error)
  } finally {
    socket.off('close', onClientGone)
  }
}

function join(local: Socket, real: Socket): void {
  real.on('close', () => local.end())
  local.on('close', () => real.destroy())
  local.pipe(real).pipe(local)
}
