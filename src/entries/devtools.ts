import type { MockApi } from '../core/mock.ts'
import { mount, type Devtools } from '../devtools/mount.ts'
import { fromHar } from '../sources/har/from-har.ts'
import { toHar } from '../sources/har/to-har.ts'

export type { Devtools }

/**
 * Adds a panel to the page that shows the worker's requests and steers its handlers. Saved choices
 * apply at once, so call it before the app's first request. It replaces any earlier panel.
 */
export function mountDevtools(worker: MockApi): Devtools {
  return mount(worker, {
    write: toHar,
    // As bytes, because a short text would be taken for a path.
    replay: (text) => fromHar(new TextEncoder().encode(text), { origin: '*', onMiss: 'next' }),
  })
}
