import { hideEvents } from '../xhr/hidden-events.ts'
import type { OpenedXhr } from '../xhr/xhr-hook.ts'

/**
 * When a body breaks off on its way through a worker, Chromium tells the XHR that it was aborted.
 * This gives it the `error` that it gets with no worker.
 */
export function reportBreakAsError(opened: OpenedXhr): void {
  const { xhr } = opened
  opened.isAborted = false
  const show = hideEvents(xhr, ({ type }) => {
    const isBreak = type === 'abort' && !opened.isAborted && opened.isCurrent()
    if (isBreak) xhr.dispatchEvent(new ProgressEvent('error'))
    return isBreak
  })
  xhr.addEventListener('loadend', show, { once: true })
}
