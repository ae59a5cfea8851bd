import type { MockApi } from '../core/mock/mock-api.ts'
import { mount, type Devtools } from '../devtools/mount.ts'
import { fromHar } from '../sources/har/from-har.ts'
import { redactHar, redactText } from '../sources/har/redact-har.ts'
import { toHar } from '../sources/har/to-har.ts'

export type { Devtools }

/**
 * Adds a panel to the page that shows the worker's requests and steers its handlers. Saved choices
 * apply at once, so call it before the app's first request. It replaces any earlier panel.
 */
export function mountDevtools(worker: MockApi): Devtools {
  return mount(worker, {
    write: toHar,
    replay: (text) => fromHar(asSource(text), { origin: '*', onMiss: 'next' }),
    redact: (text) => JSON.stringify(redactHar(asSource(text))),
    redactText,
  })
}

/** Bytes, because a short text would be taken for a path. */
function asSource(text: string): Uint8Array {
  return new TextEncoder().encode(text)
}
