import type { ClientHttp2Stream, IncomingHttpHeaders, ServerHttp2Stream } from 'node:http2'
import { builtin } from '../builtins.ts'
import { copyFrom, observeResponse } from '../observed-response.ts'
import type { ParsedRequest } from '../parsed-request.ts'
import { editLines, fromRecord, toRecord } from '../raw-headers.ts'
import type { ConnectionPass } from '../tickets.ts'
import type { Http2Exchange } from './exchange.ts'

const END_STREAM_FLAG = 1
const CANCEL_CODE = 8

const isOpen = (stream: ServerHttp2Stream): boolean => !stream.closed && !stream.destroyed

/** Makes the request for real, and relays whatever comes back as it comes. */
export function forward(
  { call, stream }: Http2Exchange,
  request: ParsedRequest,
  pass: ConnectionPass,
  upload: { sendContinue(): void; trailers(): IncomingHttpHeaders },
): void {
  if (!isOpen(stream)) return pass.observe?.()
  stream.once('close', () => pass.observe?.())
  const endStream = stream.endAfterHeaders
  const headers = toRecord(editLines(request.lines, pass.headerEdits))
  const real = call.startReal(headers, { endStream, waitForTrailers: !endStream })

  real.on('error', (error: NodeJS.ErrnoException) => {
    // A reset goes on as a reset, because clients decide by its code whether to try again.
    if (error.code !== 'ERR_HTTP2_STREAM_ERROR') call.client.destroy(error)
  })
  real.on('continue', upload.sendContinue)
  real.on('wantTrailers', () => real.sendTrailers(upload.trailers()))
  const relayed = relayResponse(real, stream, pass, request.url)

  const isReset = (): boolean => stream.aborted || Boolean(stream.rstCode)
  const relayReset = (): void => {
    if (isReset()) real.close(stream.rstCode || CANCEL_CODE)
  }
  stream.on('aborted', relayReset).on('close', relayReset)
  if (endStream) return

  // A server that has answered in full may tell the client to stop sending.
  real.on('aborted', () => void relayed.then(() => stream.close()))
  request.sendBody(real).then(
    (isComplete) => {
      if (!isComplete) void request.drainBody()
      else if (!isReset()) real.end()
    },
    () => real.close(CANCEL_CODE),
  )
}

/** Resolves once a whole response has gone out, and so never for one that is reset. */
function relayResponse(
  real: ClientHttp2Stream,
  stream: ServerHttp2Stream,
  pass: ConnectionPass,
  url: string,
): Promise<void> {
  let trailers: IncomingHttpHeaders = {}
  real.on('trailers', (received) => (trailers = received))
  real.on('headers', (interim) => {
    if (isOpen(stream) && interim[':status'] !== 100) stream.additionalHeaders(interim)
  })
  real.on('end', () => {
    // A stream that the server resets ends too, and that must not look like a whole response.
    if (!isOpen(stream)) return
    if (real.rstCode || !stream.headersSent) stream.close(real.rstCode)
    else stream.end()
  })
  real.on('close', () => {
    if (isOpen(stream) && !stream.writableEnded) stream.close(real.rstCode || CANCEL_CODE)
  })

  return new Promise((resolve) => {
    // Node sends the last frame a turn later, and a reset would overtake it.
    const onLastFrame = (): void => resolve(builtin('timers/promises').scheduler.yield())
    stream.on('wantTrailers', () => {
      stream.sendTrailers(trailers)
      onLastFrame()
    })
    real.on('response', (head, flags) => {
      if (!isOpen(stream)) return
      const status = head[':status']!
      const hasBody = (flags & END_STREAM_FLAG) === 0
      const options = { endStream: !hasBody, waitForTrailers: hasBody, sendDate: false }
      stream.respond(head, options)
      if (stream.writableEnded) {
        real.resume()
        onLastFrame()
      } else {
        real.pipe(stream, { end: false })
      }
      copyFrom(real, observeResponse(pass, { url, status, lines: fromRecord(head) }))
    })
  })
}
