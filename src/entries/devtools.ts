import type { MockApi } from '../core/mock/mock-api.ts'
import { mountInPage } from '../devtools/mount-in-page.ts'
import type { Devtools } from '../devtools/mount.ts'

export type { Devtools }

/**
 * Adds a panel to the page that shows the worker's requests and steers its handlers. Saved choices
 * apply at once, so call it before the app's first request. It replaces any earlier panel.
 * @example
 * mountDevtools(worker)
 */
export function mountDevtools(worker: MockApi): Devtools {
  return mountInPage(worker)
}
