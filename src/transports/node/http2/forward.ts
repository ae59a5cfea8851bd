import type { IncomingHttpHeaders } from 'node:http2'
import { observedResponse } from '../observed-response.ts'
import type { ParsedRequest } from '../parsed-request.ts'
import type { ConnectionPass } from '../pass-tickets.ts'
import { editLines, fromRecord, toRecord } from '../raw-headers.ts'
import type { Http2Exchange } from './exchange.ts'

const END_STREAM_FLAG = 1
const CANCEL_CODE = 8

/** Makes the request for real, and relays whatever comes back as it comes. */
export function forward(
  { call, stream }: Http2Exchange,
  request: ParsedRequest,
  pass: ConnectionPass,
  upload: { sendContinue(): void; trailers(): IncomingHttpHeaders },
): void {
  const isOpen = (): boolean => !stream.closed && !stream.destroyed
  if (!isOpen()) return
  const endStream = stream.endAfterHeaders
  const headers = toRecord(editLines(request.lines, pass.headerEdits))
  const real = call.startReal(headers, { endStream, waitForTrailers: !endStream })
  let trailers: IncomingHttpHeaders = {}

  real.on('error', (error) => call.client.destroy(error))
  real.on('continue', upload.sendContinue)
  real.on('headers', (interim) => {
    if (isOpen() && interim[':status'] !== 100) stream.additionalHeaders(interim)
  })
  real.on('trailers', (received) => (trailers = received))
  real.on('wantTrailers', () => real.sendTrailers(upload.trailers()))
  real.on('response', (head, flags) => {
    if (!isOpen()) return
    const status = head[':status']!
    pass.onHead?.(status, head.location)
    const hasBody = (flags & END_STREAM_FLAG) === 0
    const options = { endStream: !hasBody, waitForTrailers: hasBody, sendDate: false }
    stream.respond(head, options)
    if (stream.writableEnded) real.resume()
    else real.pipe(stream, { end: false })
    pass.observe?.(observedResponse({ status, lines: fromRecord(head) }, real))
  })
  real.on('end', () => {
    // A stream that the server resets ends too, and that must not look like a whole response.
    if (!isOpen()) return
    if (real.rstCode || !stream.headersSent) stream.close(real.rstCode)
    else stream.end()
  })
  real.on('close', () => {
    if (isOpen() && !stream.writableEnded) stream.close(real.rstCode || CANCEL_CODE)
  })
  stream.on('wantTrailers', () => stream.sendTrailers(trailers))
  stream.on('close', () => real.close(CANCEL_CODE))

  if (endStream) return
  request.sendBody(real).then(
    (isComplete) => isComplete && real.end(),
    () => real.close(CANCEL_CODE),
  )
}
