// Imported only where there is no worker, so that other pages do not load these transports.
import type { Network } from '../../core/network.ts'
import { fetchTransport } from '../fetch/fetch-transport.ts'
import { patch } from '../patch.ts'
import { sendToHandlers } from '../xhr/xhr-transport.ts'
import type { Outlet } from './outlet.ts'

export function pageOutlet(network: Network): Outlet {
  return {
    fetch: (realFetch, args) => mockedFetch(realFetch, network)(...args),
    xhr: (opened, body) => sendToHandlers(opened, body, network),
  }
}

/** Taken off the global again, where it would send a call through the app's wrappers twice. */
function mockedFetch(realFetch: typeof fetch, network: Network): typeof fetch {
  const restore = patch(globalThis, 'fetch', realFetch)
  fetchTransport()(network)
  const mocked = globalThis.fetch
  globalThis.fetch = realFetch
  restore()
  return mocked
}
