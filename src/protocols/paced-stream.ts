import { web } from '../core/base/platform.ts'
import { afterRealTime } from '../core/base/real-timers.ts'
import { LONGEST_TIMEOUT } from '../core/exchange/delay.ts'

/** Bytes to send, or milliseconds to wait. `Infinity` waits until the client leaves. */
export type StreamStep = Uint8Array | number

/**
 * A body that takes its next step whenever the client reads, and breaks off if that throws.
 * It follows a fake clock, as `delay()` does, and leaves no timer behind when it is cancelled.
 */
export function pacedStream(steps: Iterator<StreamStep>): ReadableStream<Uint8Array> {
  let timer: ReturnType<typeof setTimeout> | undefined
  const pause = (milliseconds: number): Promise<void> =>
    new Promise((resume) => {
      if (milliseconds <= LONGEST_TIMEOUT) timer = setTimeout(resume, milliseconds)
    })
  return new web.ReadableStream<Uint8Array>(
    {
      async pull(controller): Promise<void> {
        try {
          for (let step = steps.next(); !step.done; step = steps.next()) {
            if (typeof step.value !== 'number') return controller.enqueue(step.value)
            if (step.value > 0) await pause(step.value)
          }
        } catch (error) {
          // A client that pipes the body would lose the chunks that are still in its pipes.
          await new Promise<void>((resume) => afterRealTime(0, resume))
          throw error
        }
        controller.close()
      },
      cancel: () => clearTimeout(timer),
    },
    // An error discards a stream's queue, so nothing is put in it ahead of a read.
    { highWaterMark: 0 },
  )
}
