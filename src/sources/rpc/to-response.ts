import type { UniversalServerResponse } from '@connectrpc/connect/protocol'
import { web } from '../../core/base/platform.ts'
import { HttpResponse } from '../../core/http/http-response.ts'

/** The headers of a gRPC response to which the resolver has added none. */
const OF_THE_PROTOCOL = /^(content-type|grpc-(accept-)?encoding)$/

/** Only gRPC has trailers here. The other two protocols carry theirs in the body or the headers. */
export async function toResponse(
  { status, header, body, trailer }: UniversalServerResponse,
  { isStream, cancel }: { isStream: boolean; cancel(): void },
): Promise<Response> {
  const chunks = body?.[Symbol.asyncIterator]()
  let step = await chunks?.next()
  // As lines, or a transport would spend time on finding the case of each name.
  const headers = header && [...header]
  if (!chunks || !step) return new HttpResponse(null, { status, headers })
  if (step.done && trailer && headers && isBareFailure(headers, trailer)) {
    // gRPC calls this "Trailers-Only". A client retries a call only if it had no headers before.
    return new HttpResponse(null, { status, headers: [...headers, ...trailer] })
  }

  const init = { status, headers, trailers: trailer && (() => [...trailer]) }
  // React Native has no streams.
  if (!isStream || !web.ReadableStream) {
    const pieces: Uint8Array[] = []
    for (; !step.done; step = await chunks.next()) pieces.push(step.value)
    return new HttpResponse(joined(pieces), init)
  }
  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(controller): Promise<void> {
      const { done, value } = step ?? (await chunks.next())
      step = undefined
      if (done) controller.close()
      else controller.enqueue(value)
    },
    cancel(): void {
      cancel()
      chunks.return?.().catch(() => {})
    },
  }
  return new HttpResponse(new web.ReadableStream(source, { highWaterMark: 0 }), init)
}

/** Reads a failed call's body to its end, which is when Connect clears the timer of its deadline. */
export async function discard({ body }: UniversalServerResponse): Promise<void> {
  const chunks = body?.[Symbol.asyncIterator]()
  while (chunks && !(await chunks.next()).done);
}

function isBareFailure(headers: Array<[string, string]>, trailer: Headers): boolean {
  return trailer.get('grpc-status') !== '0' && headers.every(([name]) => OF_THE_PROTOCOL.test(name))
}

function joined(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0))
  let at = 0
  for (const piece of pieces) {
    whole.set(piece, at)
    at += piece.length
  }
  return whole
}
