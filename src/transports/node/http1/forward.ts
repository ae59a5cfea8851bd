import type { IncomingMessage } from 'node:http'
import type { Socket } from 'node:net'
import { observedResponse } from '../observed-response.ts'
import type { ParsedRequest } from '../parsed-request.ts'
import type { ConnectionPass } from '../pass-tickets.ts'
import { editLines, serialiseHead, toLines, toRecord } from '../raw-headers.ts'
import { mirror } from '../socket-disguise.ts'
import { breakOff, type Http1Exchange } from './exchange.ts'

/** Makes the request for real, and relays whatever comes back as it comes. */
export function forward(
  exchange: Http1Exchange,
  request: ParsedRequest,
  pass: ConnectionPass,
  sendContinue: () => void,
): void {
  const { call, incoming, outgoing, client } = exchange
  if (request.isAborted) return
  const real = call.startReal({
    method: request.method,
    path: incoming.url,
    headers: toRecord(editLines(request.lines, pass.headerEdits)),
  })
  let response: IncomingMessage | undefined

  real.on('error', (error) => {
    if (!response) client.destroy(error)
  })
  real.on('information', (interim) => {
    if (interim.statusCode === 100) sendContinue()
    else incoming.socket.write(headOf(interim), 'latin1')
  })
  real.on('response', (received) => {
    response = received
    mirror(client, received.socket)
    relay(received, exchange, pass)
  })
  const splice = (accepted: IncomingMessage, socket: Socket, head: Buffer): void => {
    response = accepted
    mirror(client, socket)
    incoming.socket.write(headOf(accepted), 'latin1')
    incoming.socket.write(head)
    join(incoming.socket, socket)
  }
  real.on('upgrade', splice).on('connect', splice)
  outgoing.once('close', () => {
    if (!response?.complete || !real.writableEnded) real.destroy()
  })

  // A client may wait for the server's answer before it writes its body.
  if (!incoming.complete) real.flushHeaders()
  request.sendBody(real).then(
    (isComplete) => {
      if (!isComplete) return
      real.addTrailers(toLines(incoming.rawTrailers))
      real.end()
    },
    (error: Error) => real.destroy(error),
  )
}

function relay(
  response: IncomingMessage,
  { outgoing, client }: Http1Exchange,
  pass: ConnectionPass,
): void {
  const { statusCode: status = 0, statusMessage: statusText = '', rawHeaders } = response
  pass.onHead?.(status, response.headers.location)
  try {
    outgoing.writeHead(status, statusText, rawHeaders)
  } catch (error) {
    // A lenient client accepts heads that Node will not write.
    return void client.destroy(error as Error)
  }
  outgoing.flushHeaders()
  response.on('error', () => breakOff(outgoing))
  response.on('end', () => {
    outgoing.addTrailers(toLines(response.rawTrailers))
    outgoing.end()
  })
  response.pipe(outgoing, { end: false })
  pass.observe?.(observedResponse({ status, statusText, lines: toLines(rawHeaders) }, response))
}

function headOf(
  message: Pick<IncomingMessage, 'statusCode' | 'statusMessage' | 'rawHeaders'>,
): string {
  return serialiseHead(message.statusCode!, message.statusMessage!, toLines(message.rawHeaders))
}

function join(local: Socket, real: Socket): void {
  real.on('error', () => local.destroy())
  real.on('close', () => local.end())
  local.on('close', () => real.destroy())
  local.pipe(real).pipe(local)
}
