import { web } from '../../core/base/platform.ts'
import { afterRealTime } from '../../core/base/real-timers.ts'
import { ReplayableStream, RETAINED_BYTES } from '../../core/http/replayable-stream.ts'
import { decodeBody } from '../content-encoding.ts'
import { builtin } from '../node/builtins.ts'
import { zlibDecoder } from '../node/zlib-decoder.ts'

/** Long enough for a Blob or a form to be read, and too short for a page to notice. */
const PATIENCE_MS = 20
/** A source that never waits would keep the timer from firing. */
const MAX_CHUNKS = 256

/** A browser does not decode what a route gives it. */
export function decodedBodyOf({ body, headers }: Response): ReadableStream<Uint8Array> {
  if (!body) return new web.ReadableStream({ start: (controller) => controller.close() })
  return decodeBody(body, headers.get('content-encoding'), zlibDecoder)
}

/**
 * The whole body if it is there at once, so that Playwright's traces and `response.json()` have it.
 * Otherwise a stream.
 */
export async function bodyOf(response: Response): Promise<Buffer | ReadableStream<Uint8Array>> {
  const { Buffer } = builtin('buffer')
  const replay = new ReplayableStream(decodedBodyOf(response))
  let cancelTimer!: () => void
  await Promise.race([
    replay.readAhead(MAX_CHUNKS),
    new Promise<void>((resolve) => (cancelTimer = afterRealTime(PATIENCE_MS, resolve))),
  ])
  cancelTimer()
  const stream = replay.handOver()
  const isWhole = replay.hasEnded && replay.bytesRead <= RETAINED_BYTES
  return isWhole ? Buffer.from(await new web.Response(stream).arrayBuffer()) : stream
}

/** For a client that cannot be fed. `onAbort` is given the means to give up. */
export async function readToEnd(
  stream: ReadableStream<Uint8Array>,
  onAbort: (listener: () => void) => void,
): Promise<Buffer> {
  const aborter = new web.AbortController()
  const chunks: Uint8Array[] = []
  onAbort(() => aborter.abort())
  const sink = new web.WritableStream<Uint8Array>({ write: (chunk) => void chunks.push(chunk) })
  await stream.pipeTo(sink, { signal: aborter.signal })
  return builtin('buffer').Buffer.concat(chunks)
}
