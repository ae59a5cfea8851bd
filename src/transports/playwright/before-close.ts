import type { Target } from './page-link.ts'

/** Has `close()` wait for `prepare`. Playwright's own event comes only once the target has gone. */
export function beforeClose(target: Target, prepare: () => Promise<unknown>): void {
  const close = target.close.bind(target)
  target.close = async (options?: { reason?: string; runBeforeUnload?: boolean }) => {
    // With that option, the page may well stay.
    if (!options?.runBeforeUnload) await prepare()
    return close(options)
  }
}
