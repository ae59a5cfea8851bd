import type { OutgoingHttpHeaders, ServerHttp2Stream } from 'node:http2'

/**
 * A gRPC call that fails at once has its status in the headers, and clients read it there only if
 * that frame ends the stream. Says whether the response was of this kind, and has been sent.
 */
export function respondIfTrailersOnly(
  stream: ServerHttp2Stream,
  { 'content-length': length, ...head }: OutgoingHttpHeaders,
): boolean {
  if (length !== '0' || !('grpc-status' in head)) return false
  const options = { endStream: true, sendDate: false }
  stream.respond(head, options)
  return true
}
