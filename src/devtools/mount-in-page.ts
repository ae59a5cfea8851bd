import { describeValue, StandinError } from '../core/base/errors.ts'
import { invalidOption } from '../core/base/option-check.ts'
import type { MockApi } from '../core/mock/mock-api.ts'
import { PageLink } from './link/page-link.ts'
import { mount, type Devtools } from './mount.ts'

/** The panel over a mock that runs in this page. */
export function mountInPage(mock: MockApi): Devtools {
  if (typeof document === 'undefined') {
    throw new StandinError(
      'ERR_STANDIN_WRONG_RUNTIME',
      'mountDevtools() needs a browser page. Call it beside setupWorker(), in code that runs only there.',
    )
  }
  if (typeof mock?.override !== 'function') {
    throw invalidOption(
      `mountDevtools() takes what standin's setupWorker() returns, but got ${describeValue(mock)}.`,
    )
  }
  // Beside the body, which belongs to the app and may not be there yet.
  return mount(new PageLink(mock), { attach: (host) => document.documentElement.append(host) })
}
