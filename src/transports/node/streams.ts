import type { Readable, Writable } from 'node:stream'
import { web } from '../../core/base/platform.ts'

/** Reads on demand, and never destroys the source: its connection may have a response to carry. */
export function toWebStream(source: Readable): ReadableStream<Uint8Array> {
  let chunks: AsyncIterator<Uint8Array> | undefined
  return new web.ReadableStream<Uint8Array>(
    {
      async pull(controller): Promise<void> {
        const { done, value } = await (chunks ??= source[Symbol.asyncIterator]()).next()
        if (done) controller.close()
        else controller.enqueue(value)
      },
    },
    { highWaterMark: 0 },
  )
}

/**
 * Writes a stream out with backpressure, and leaves the target open. If the target closes first,
 * the stream is cancelled. Says whether all of it was written.
 */
export async function pump(source: ReadableStream<Uint8Array>, target: Writable): Promise<boolean> {
  const reader = source.getReader()
  let isClosed = false
  let wake: (() => void) | undefined
  const onDrain = (): void => wake?.()
  const onClose = (): void => {
    isClosed = true
    reader.cancel(new Error('The client closed the connection.')).catch(() => {})
    wake?.()
  }
  target.on('drain', onDrain).on('close', onClose)
  if (target.destroyed) onClose()
  try {
    for (;;) {
      const { done, value } = await reader.read()
      // An HTTP/2 stream that is reset stops taking writes long before it closes.
      if (target.writableEnded && !isClosed) onClose()
      if (done || isClosed) return !isClosed
      if (!target.write(value)) await new Promise<void>((resolve) => (wake = resolve))
    }
  } catch (error) {
    reader.cancel(error).catch(() => {})
    throw error
  } finally {
    target.off('drain', onDrain).off('close', onClose)
  }
}
