import type { Mock } from '../../../core/dispatch/mock.ts'
import { isDevServers } from '../../../protocols/websocket/arrival.ts'
import { createSocketClass } from '../../../protocols/websocket/socket-class/socket-class.ts'
import { patch } from '../../patch.ts'
import { PATHS } from '../paths.ts'
import { ownSocketUrl } from './channel.ts'

/** Sends a WebSocket for another origin to the dev server, if the handlers there want it. */
export function relaySockets(mock: Mock): void {
  const Real = WebSocket
  const realFetch = fetch.bind(globalThis)
  const Relayed = createSocketClass(
    Real,
    () => [mock],
    (_, dial) => dial(),
    async (url, protocols) => {
      if (isDevServers(url, protocols)) return undefined
      const query = { url: url.href }
      const question = `${location.origin}${PATHS.socket}?${new URLSearchParams(query)}`
      const isTaken: boolean = await (await realFetch(question, { method: 'POST' })).json()
      return isTaken ? ownSocketUrl(PATHS.socket, query) : undefined
    },
  )
  patch(globalThis, 'WebSocket', Relayed)
}
