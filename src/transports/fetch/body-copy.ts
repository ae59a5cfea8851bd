import { StandinError } from '../../core/base/errors.ts'
import { web } from '../../core/base/platform.ts'
import { RETAINED_BYTES } from '../../core/http/replayable-stream.ts'

export interface BodyCopy {
  readonly stream: ReadableStream<Uint8Array>
  /** Lets go of the real body. A copy that is not yet complete fails. */
  drop(): void
}

/**
 * Takes in the clone of a real body for observers. A connection stays open until both a body and its
 * clone are cancelled, so the copy has to be dropped when the app cancels its own.
 */
export function copyBody(clone: ReadableStream<Uint8Array>): BodyCopy {
  const reader = clone.getReader()
  let controller: ReadableStreamDefaultController<Uint8Array>
  let isOver = false

  function stop(reason: unknown): void {
    if (isOver) return
    isOver = true
    controller.error(reason)
    reader.cancel().catch(() => {})
  }
  const drop = (): void => stop(notCopied())

  async function pump(): Promise<void> {
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      controller.enqueue(step.value)
      if (controller.desiredSize! < 0) drop()
    }
    if (!isOver) controller.close()
    isOver = true
  }

  const stream = new web.ReadableStream<Uint8Array>(
    { start: (given) => void (controller = given), cancel: stop },
    { highWaterMark: RETAINED_BYTES, size: (chunk) => chunk.length },
  )
  pump().catch(stop)
  return { stream, drop }
}

/** Stands for a body that is not copied, so that no observer takes it for an empty one. */
export function missingBody(): ReadableStream<Uint8Array> {
  return new web.ReadableStream({ start: (controller) => controller.error(notCopied()) })
}

function notCopied(): StandinError {
  return new StandinError(
    'ERR_STANDIN_JOURNAL_INCOMPLETE',
    'This real body was not copied: it is too large, or the app cancelled or piped it.',
  )
}
