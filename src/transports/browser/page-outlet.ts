// Imported only where there is no worker, so that other pages do not load these transports.
import type { Network } from '../../core/exchange/network.ts'
import { mockedFetch, type FetchTransportOptions } from '../fetch/fetch-transport.ts'
import { sendToHandlers } from '../xhr/xhr-transport.ts'
import type { Outlet } from './outlet.ts'
import { breaksItsMode, toPageResponse } from './page-response.ts'

const AS_A_BROWSER: FetchTransportOptions = {
  refuses: breaksItsMode,
  toResponse: toPageResponse,
  // A browser's `Request` refuses just what its `fetch` does, and the two name themselves in the error.
  toError: (error) =>
    error instanceof TypeError && error.message.startsWith("Failed to construct 'Request'")
      ? new TypeError(error.message.replace(/^.*?:/, "Failed to execute 'fetch' on 'Window':"))
      : error,
}

export function pageOutlet(network: Network): Outlet {
  return {
    fetch: (realFetch, args) => mockedFetch(realFetch, network, AS_A_BROWSER)(...args),
    xhr: (opened, body) => sendToHandlers(opened, body, network),
  }
}
