import type { Frame } from '@playwright/test'
import { afterRealTime } from '../../core/base/real-timers.ts'
import type { PageLink } from './page-link.ts'

/** A call that takes longer is taken for an open stream, or one that no route will see. */
const PATIENCE_MILLISECONDS = 1000

/**
 * Resolves once the apps in these frames have had the answers so far, and the requests that those
 * led to have come. `unanswered` counts the calls that the mock knows of and has yet to answer.
 */
export async function arrivalsIn(
  frames: () => Frame[],
  link: PageLink,
  unanswered: () => number,
): Promise<void> {
  let isLate = false
  let cancel!: () => void
  const late = new Promise<void>((resolve) => {
    cancel = afterRealTime(PATIENCE_MILLISECONDS, () => ((isLate = true), resolve()))
  })
  async function poll(): Promise<void> {
    while (!isLate) {
      const counts = await Promise.all(frames().map((frame) => link.call(frame, 'pendingCalls')))
      if (counts.reduce((sum: number, count) => sum + (count ?? 0), 0) <= unanswered()) return
    }
  }
  await Promise.race([poll(), late])
  cancel()
}
