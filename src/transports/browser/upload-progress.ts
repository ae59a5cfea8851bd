// Browsers report no progress for an upload that a Service Worker takes, and Chromium not even its
// end. These events stand in for theirs.
import { nextTurn } from '../../core/base/real-timers.ts'

const STEP_BYTES = 64 * 1024
const MAX_STEPS = 20
const UPLOAD_EVENTS = ['progress', 'load', 'abort', 'error', 'timeout', 'loadend']

/** Reports an upload in steps, each in a task of its own so that the page can draw it. */
export async function reportUpload(
  xhr: XMLHttpRequest,
  total: number,
  signal: AbortSignal,
): Promise<void> {
  const finish = takeOver(xhr, total)
  const steps = Math.min(Math.ceil(total / STEP_BYTES), MAX_STEPS)
  for (let step = 1; step < steps && !signal.aborted; step++) {
    emit(xhr, 'progress', Math.round((total * step) / steps), total)
    await nextTurn()
  }
  if (!signal.aborted) finish()
}

/** For an upload to a real server, of which only the end is known: the response has begun. */
export function reportUploadOnResponse(xhr: XMLHttpRequest, total: number): void {
  const finish = takeOver(xhr, total)
  const onChange = (): void => {
    if (xhr.status !== 0) finish()
  }
  xhr.addEventListener('readystatechange', onChange, { once: true })
}

/** Hides the browser's own events, bar those of a failed upload. Returns how to report the end. */
function takeOver(xhr: XMLHttpRequest, total: number): () => void {
  let isFinished = false
  const hide = (event: Event): void => {
    const reportsSuccess =
      (event as ProgressEvent).loaded > 0 && !/abort|error|time/.test(event.type)
    if (event.isTrusted && (isFinished || reportsSuccess)) event.stopImmediatePropagation()
  }
  const listening = new AbortController()
  const options = { capture: true, signal: listening.signal }
  for (const type of UPLOAD_EVENTS) xhr.upload.addEventListener(type, hide, options)
  // The object may be sent again, and with a listener on its upload that would cost a preflight.
  for (const type of ['loadstart', 'loadend']) {
    xhr.addEventListener(type, () => listening.abort(), options)
  }

  return () => {
    isFinished = true
    for (const type of ['progress', 'load', 'loadend']) emit(xhr, type, total, total)
  }
}

function emit(xhr: XMLHttpRequest, type: string, loaded: number, total: number): void {
  xhr.upload.dispatchEvent(new ProgressEvent(type, { lengthComputable: true, loaded, total }))
}
