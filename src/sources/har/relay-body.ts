import { logError } from '../../core/base/log.ts'
import { web } from '../../core/base/platform.ts'
import { within } from '../../core/base/real-timers.ts'
import { joinBytes } from './bytes.ts'
import { headerLinesOf } from './capture.ts'
import { ChunkClock } from './chunks.ts'
import type { Bytes, ResponseData } from './traffic.ts'
import { checkBodySize, MAX_BODY_BYTES } from './unrecordable.ts'

/** Past this, a body is taken for a stream that the client wants to read as it comes. */
const PATIENCE_MS = 1000

/**
 * Reads a real body to its end, and calls `keep` with it before the client can see that end. Most
 * bodies are given whole, since a client may never read them. A stream is passed on as it comes.
 */
export async function relayBody(
  real: Response,
  keep: (body: Pick<ResponseData, 'body' | 'isCutShort' | 'streaming'>) => void,
): Promise<Bytes | ReadableStream<Uint8Array>> {
  const source = real.body?.getReader()
  const chunks: Uint8Array[] = []
  const clock = new ChunkClock()
  let size = 0
  let client!: ReadableStreamDefaultController<Uint8Array>
  let isHandedOver = false
  let isCancelled = false

  const stream = new web.ReadableStream<Uint8Array>({
    start: (controller) => void (client = controller),
    async cancel(reason): Promise<void> {
      isCancelled = true
      source?.cancel(reason).catch(() => {})
      await whole.catch(() => {})
    },
  })

  function checkSize(bytes: number): void {
    if (!source || bytes <= MAX_BODY_BYTES) return
    void source.cancel().catch(() => {})
    checkBodySize(bytes)
  }

  function keepSoFar(isCutShort: boolean): Bytes {
    const body = joinBytes(chunks)
    keep({ body, isCutShort, streaming: clock.read(headerLinesOf(real.headers)) })
    return body
  }

  async function readAll(): Promise<Bytes> {
    checkSize(Number(real.headers.get('content-length')) || 0)
    for (;;) {
      const next = await source?.read().catch((error: unknown) => {
        // The client has had this much of the stream, so a replay is to give it too.
        if (isHandedOver) keepSoFar(true)
        throw error
      })
      if (!next || next.done) break
      size += next.value.length
      checkSize(size)
      chunks.push(next.value)
      clock.note(next.value)
      if (!isCancelled) client.enqueue(next.value)
    }
    return keepSoFar(isCancelled)
  }

  const whole = readAll()
  // It has an end, however slowly that comes.
  if (real.headers.has('content-length')) return whole
  const isStream = /event-stream|ndjson|jsonl|json-seq/i.test(
    real.headers.get('content-type') ?? '',
  )
  const body = isStream ? undefined : await within(PATIENCE_MS, whole)
  if (body) return body
  isHandedOver = true
  whole.then(
    () => isCancelled || client.close(),
    (error: unknown) => {
      client.error(error)
      if ((error as Error)?.name !== 'AbortError') logError('A recorded stream broke off.', error)
    },
  )
  return stream
}
