import type { ClientHttp2Stream } from 'node:http2'
import { wrapMethod } from '../wrap-method.ts'

export function isGrpcJsCall({ sentHeaders }: ClientHttp2Stream): boolean {
  return String(sentHeaders['user-agent']).includes('grpc-node-js/')
}

/**
 * grpc-js fails a call as UNAVAILABLE when it cannot connect, and apps retry on that. In memory it
 * is always connected, and takes only a stream's reset for the same. Other errors are INTERNAL.
 */
export function reportFailedDialsAsResets(client: ClientHttp2Stream): void {
  wrapMethod(client, 'destroy', (destroy, error?: NodeJS.ErrnoException) => {
    if (error?.code !== 'ERR_HTTP2_STREAM_CANCEL' || !error.cause) return destroy(error)
    const { message } = error.cause as Error
    return destroy(
      Object.assign(new Error(message, { cause: error.cause }), { code: 'ECONNRESET' }),
    )
  })
}
