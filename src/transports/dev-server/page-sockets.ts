// A page's WebSocket to another origin comes to the dev server only if a handler wants it.
import type { IncomingMessage } from 'node:http'
import { invalidOption } from '../../core/base/option-check.ts'
import type { Mock } from '../../core/dispatch/mock.ts'
import { Arrival, hasSocketHandler, mocksCovering } from '../../protocols/websocket/arrival.ts'
import { Connection } from '../../protocols/websocket/connection.ts'
import { handshakeOf } from '../../protocols/websocket/handshake.ts'
import type { ClientPeer } from '../../protocols/websocket/peer.ts'
import { toHttpUrl } from '../../protocols/websocket/socket-url.ts'
import { builtin } from '../node/builtins.ts'
import { unhooked } from '../node/http1/client-request-hook.ts'
import type { Call } from '../node/http1/exchange.ts'
import { editLines, toLines, toRecord } from '../node/raw-headers.ts'
import { askAsPage } from './own-origin.ts'

/** The WebSocket URL that a request to `PATHS.socket` is about. */
export function targetOf({ searchParams }: URL): URL {
  const text = searchParams.get('url') ?? ''
  if (/^wss?:/.test(text) && URL.canParse(text)) return new URL(text)
  throw invalidOption('The parameter "url" must be a WebSocket URL.')
}

/** Whether the page is to dial the dev server, which then answers or refuses. A miss is reported here. */
export async function takesSocket(mock: Mock, target: URL): Promise<boolean> {
  if (hasSocketHandler(mock, target)) return true
  // The connection is never opened, so it needs no client behind it.
  const connection = new Connection(target, undefined, {} as ClientPeer)
  const handshake = { ...handshakeOf(target.href, []), isFromPage: true }
  const arrival = new Arrival(mocksCovering([mock], target.href), connection, handshake)
  arrival.findTakers()
  return (await arrival.miss()) !== undefined
}

/** Makes a handshake or a request look as the target would have got it, and says whom to ask about it. */
export function tunnelTo(
  target: URL,
  mock: Mock,
  incoming: IncomingMessage,
  pageUrl: URL,
): Omit<Call, 'method'> {
  const real = new URL(toHttpUrl(target.href))
  const edits = new Map<string, string | null>([['host', real.host]])
  if (real.hostname !== pageUrl.hostname) edits.set('cookie', null)
  incoming.rawHeaders = editLines(toLines(incoming.rawHeaders), edits).flat()
  incoming.url = real.pathname + real.search
  const client = builtin(real.protocol === 'https:' ? 'https' : 'http')
  return {
    origin: real.origin,
    ask: askAsPage([mock], ''),
    startReal: ({ method, path, lines }) =>
      unhooked(() => client.request(real, { method, path, headers: toRecord(lines) })),
  }
}
