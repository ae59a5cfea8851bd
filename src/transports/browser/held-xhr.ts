import { withoutLoadStart } from '../xhr/hidden-events.ts'
import { overlay } from '../xhr/overlay.ts'
import { retarget, type OpenedXhr } from '../xhr/xhr-hook.ts'
import { snapshotOf, type XhrBody } from '../xhr/xhr-setup.ts'
import { beginZoneTask } from '../xhr/zone-task.ts'
import type { Outlet } from './outlet.ts'

/** Keeps an XHR back until it has an outlet. To its caller it has been sent, and can end early. */
export function holdXhr(opened: OpenedXhr, given: XhrBody, pending: Promise<Outlet>): void {
  const { xhr, setup } = opened
  const body = snapshotOf(given)
  let readyState: number = xhr.OPENED
  let isHeld = true
  const task = beginZoneTask(xhr)

  function fail(type: string): void {
    if (!isHeld) return
    isHeld = false
    readyState = xhr.DONE
    xhr.dispatchEvent(new Event('readystatechange'))
    for (const target of body ? [xhr.upload, xhr] : [xhr]) {
      for (const name of [type, 'loadend']) target.dispatchEvent(new ProgressEvent(name))
    }
    task.end()
  }

  function release(): void {
    isHeld = false
    delete opened.reopen
    uncover()
  }

  function reopen(open: () => void): void {
    release()
    task.end()
    open()
    // The native code has been in this state all along, so it sees no change to announce.
    if (readyState !== xhr.OPENED) xhr.dispatchEvent(new Event('readystatechange'))
  }

  const uncover = overlay(xhr, {
    get readyState() {
      return readyState
    },
    abort() {
      fail('abort')
      readyState = xhr.UNSENT
    },
    // The prototype may have been restored by the time that it is called.
    open: (...args: unknown[]) => reopen(() => Reflect.apply(xhr.open, xhr, args)),
    send() {
      throw new DOMException(
        'The request was already sent. Call open() first.',
        'InvalidStateError',
      )
    },
  })
  opened.reopen = reopen
  const timer = xhr.timeout ? setTimeout(fail, xhr.timeout, 'timeout') : undefined
  xhr.dispatchEvent(new ProgressEvent('loadstart'))

  pending
    .finally(() => clearTimeout(timer))
    .then(
      (outlet) => {
        if (!isHeld) return
        release()
        // Firefox settles in `open()` whether a worker sees the request.
        retarget(opened, setup)
        task.run(() => withoutLoadStart(xhr, () => outlet.xhr(opened, body)))
        task.end()
      },
      () => fail('error'),
    )
}
