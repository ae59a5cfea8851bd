import { holdsOf } from '../holding/holds.ts'
import { splitUrl } from '../http/url.ts'
import { candidatesFor, type Mock } from './mock.ts'

/**
 * Whether a request is certain to go to the real network, judged by its method and URL alone:
 * no handler could match it, and no mock would refuse it. It runs no user code.
 */
export function willPass(mocks: readonly Mock[], method: string, href: string): boolean {
  const url = splitUrl(href)
  return mocks.every((mock) => {
    const { settings } = mock
    if (!settings.covers(url)) return true
    if (mock.pin?.period.reason || holdsOf(mock.scope()).gates.length > 0) return false
    const allowsMisses = ['warn', 'bypass'].includes(settings.onUnhandledRequest as string)
    const candidates = candidatesFor(mock, url.address)
    return allowsMisses && candidates.every(({ info }) => isForOtherMethod(info, method))
  })
}

function isForOtherMethod(info: object | undefined, method: string): boolean {
  const wanted = (info as { method?: unknown } | undefined)?.method
  return typeof wanted === 'string' && /^[A-Z]+$/.test(wanted) && wanted !== method.toUpperCase()
}
