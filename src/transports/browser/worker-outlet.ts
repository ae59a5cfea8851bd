import type { Mock } from '../../core/dispatch/mock.ts'
import { onCancel } from '../fetch/on-cancel.ts'
import { reportBreakAsError } from './broken-xhr.ts'
import { asSeenFromPage } from './cross-origin.ts'
import type { Deliveries } from './deliveries.ts'
import type { Outlet } from './outlet.ts'
import type { PageCalls } from './page-calls.ts'

/** Notes a call and sends it unchanged. The worker brings it back to these mocks. */
export function workerOutlet(
  calls: PageCalls,
  deliveries: Deliveries,
  mocks: readonly Mock[],
): Outlet {
  return {
    async fetch(realFetch, args, summary) {
      const { method, url, signal } = summary
      const reading = new AbortController()
      const forget = calls.expect(method, url, { mocks, signal, cancelled: reading.signal })
      const delivered = deliveries.begin()
      let response: Response | undefined
      try {
        response = await realFetch(...args)
        const seen = asSeenFromPage(response, summary)
        deliveries.followBody(seen)
        onCancel(seen, () => reading.abort())
        return seen
      } finally {
        delivered()
        forget(response?.url)
      }
    },

    xhr(opened, body) {
      const { xhr, setup, native } = opened
      const aborter = new AbortController()
      const call = { mocks, signal: aborter.signal, cancelled: aborter.signal, xhr }
      const forget = calls.expect(setup.method, setup.url, call)
      const delivered = deliveries.begin()
      const onChange = (): void => {
        if (xhr.readyState === xhr.DONE) end()
      }
      const end = (): void => {
        delete opened.reopen
        xhr.removeEventListener('readystatechange', onChange)
        if (xhr.readyState !== xhr.DONE || xhr.status === 0) aborter.abort()
        delivered()
        forget(xhr.responseURL)
      }
      // Opening again ends the request, without an event.
      opened.reopen = (open) => {
        end()
        open()
      }
      xhr.addEventListener('readystatechange', onChange)
      reportBreakAsError(opened)
      try {
        native.send.call(xhr, body)
      } catch (error) {
        end()
        throw error
      }
    },
  }
}
