// Each HTTP/2 stream is handed to the HTTP/1 server as a connection of its own, so that both
// versions meet the same guards, handlers, proxy and log.
import type { IncomingMessage } from 'node:http'
import type { IncomingHttpHeaders, ServerHttp2Stream } from 'node:http2'
import type { Socket } from 'node:net'
import { builtin } from '../node/builtins.ts'
import { unhooked } from '../node/http1/client-request-hook.ts'
import { respondIfTrailersOnly } from '../node/http2/trailers-only.ts'

/** HTTP/2 forbids these, which speak of one HTTP/1 connection. */
const OF_ONE_CONNECTION =
  /^(connection|keep-alive|proxy-connection|transfer-encoding|upgrade|te|http2-settings)$/

/** `accept` is given the server's end of the new connection. */
export function relayStream(
  stream: ServerHttp2Stream,
  headers: IncomingHttpHeaders,
  accept: (socket: Socket) => void,
): void {
  const { NGHTTP2_INTERNAL_ERROR } = builtin('http2').constants
  const fail = (): void => stream.close(NGHTTP2_INTERNAL_ERROR)
  const [near, far] = builtin('stream').duplexPair()
  const { localAddress, localPort } = stream.session!.socket
  const resetAndDestroy = (): void => void far.destroy()
  accept(
    Object.assign(far, {
      localAddress,
      localPort,
      ...(stream.session!.encrypted && { encrypted: true }),
      resetAndDestroy,
    }) as unknown as Socket,
  )
  // Node does not pass the end of one side on to the other.
  far.on('close', () => near.push(null))
  stream.on('error', () => {}).on('close', () => far.destroy())

  const { ':method': method, ':path': path, ':authority': host = headers.host } = headers
  const hasOpenBody = !stream.endAfterHeaders && !('content-length' in headers)
  try {
    const request = unhooked(() =>
      builtin('http').request({
        createConnection: () => near,
        method,
        path,
        setHost: false,
        maxHeaderSize: 2 ** 20,
        headers: {
          ...Object.fromEntries(Object.entries(headers).filter(([name]) => !name.startsWith(':'))),
          ...(host && { host }),
          // Otherwise an early answer would cut off a body that a handler or the journal is reading.
          connection: 'keep-alive',
          ...(hasOpenBody && { 'transfer-encoding': 'chunked' }),
        },
      }),
    )
    request.on('error', () => stream.headersSent || fail())
    request.on('continue', () => stream.destroyed || stream.additionalHeaders({ ':status': 100 }))
    request.on('response', (response) => {
      try {
        respond(stream, response)
      } catch {
        // The stream has gone, or HTTP/2 does not allow the handler's headers.
        fail()
      }
    })
    if (stream.endAfterHeaders) return void request.end()
    request.flushHeaders()
    stream.pipe(request)
    // Once it has its response, Node's request no longer says when it can take more.
    near.on('drain', () => request.emit('drain'))
    // A browser shows no response until its upload is through, so what the server refuses is dropped.
    const dropRest = (): void => void stream.unpipe(request).resume()
    far.on('finish', dropRest).on('close', dropRest)
  } catch {
    // HTTP/1 cannot spell this method, path or header.
    fail()
  }
}

function respond(stream: ServerHttp2Stream, response: IncomingMessage): void {
  const head = Object.entries(response.headers).filter(([name]) => !OF_ONE_CONNECTION.test(name))
  const fields = { ...Object.fromEntries(head), ':status': response.statusCode }
  if (respondIfTrailersOnly(stream, fields)) return void response.resume()
  stream.respond(fields, { waitForTrailers: true })
  stream.on('wantTrailers', () => stream.sendTrailers(response.trailers))
  // What has arrived is sent first. `close()` would end the stream as if the body were whole.
  response.on('error', () =>
    stream.write('', () => stream.destroy(new Error('The body broke off.'))),
  )
  // Node has ended the stream already if the method or the status allows no body.
  if (stream.writableEnded) response.resume()
  else response.pipe(stream)
}
