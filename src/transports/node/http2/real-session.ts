import type { ClientHttp2Session, ClientHttp2Stream } from 'node:http2'

/**
 * The real session behind one in memory, dialled when a request is first let through.
 * It holds the process, and ends, as the client tells its own session to.
 */
export function lazyRealSession(
  session: ClientHttp2Session,
  dial: () => ClientHttp2Session,
): () => ClientHttp2Session {
  let real: ClientHttp2Session | undefined
  let holding: 'ref' | 'unref' = 'ref'
  for (const method of ['ref', 'unref'] as const) {
    session[method] = () => {
      holding = method
      real?.[method]()
    }
  }
  session.once('close', () => (session.closed ? real?.close() : real?.destroy()))

  function onPush(pushed: ClientHttp2Stream, ...head: unknown[]): void {
    // Left unread, it would keep the connection open.
    if (!session.emit('stream', pushed, ...head)) pushed.on('error', () => {}).resume()
  }

  return () => {
    if (real && !real.closed && !real.destroyed) return real
    real = dial().on('stream', onPush)
    real[holding]()
    // Its streams carry the error to the requests that were let through; mocked ones go on.
    return real.on('error', () => {})
  }
}
