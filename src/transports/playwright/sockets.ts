import type { WebSocketRoute } from '@playwright/test'
import type { Mock } from '../../core/dispatch/mock.ts'
import type { WebSocketData } from '../../core/exchange/connection-handles.ts'
import { Arrival } from '../../protocols/websocket/arrival.ts'
import { Connection } from '../../protocols/websocket/connection.ts'
import { copyBytes, isBlob, readBlob } from '../../protocols/websocket/data.ts'
import { handshakeOf } from '../../protocols/websocket/handshake.ts'
import {
  ABNORMAL_CLOSURE,
  closure,
  NO_STATUS,
  type Closure,
  type Peer,
  type PeerListener,
} from '../../protocols/websocket/peer.ts'
import { builtin } from '../node/builtins.ts'
import { reportUndelivered } from './undelivered.ts'

/** Playwright opens the page's socket when this returns. */
export async function answerSocket(mock: Mock, route: WebSocketRoute): Promise<void> {
  const url = new URL(route.url())
  const protocols = route.protocols?.() ?? []
  const onUndelivered = (error: unknown): void => reportUndelivered(mock, 'GET', url.href, error)
  const page = toPeer(route, onUndelivered, {
    onMessage: (data) => connection.onMessage(data),
    onClose: (how) => connection.onClose(how),
  })
  const connection: Connection = new Connection(url, protocols.length > 0 ? protocols : undefined, {
    ...page,
    open(): void {},
    signalError(): void {},
    dial(listener): Peer {
      // Playwright tells of no opening, and keeps what is sent until there has been one.
      void Promise.resolve().then(() => listener.onOpen())
      return toPeer(route.connectToServer(), onUndelivered, listener)
    },
  })

  const lines: Array<[string, string]> = [
    ['connection', 'upgrade'],
    ['upgrade', 'websocket'],
  ]
  const arrival = new Arrival([mock], connection, handshakeOf(url.href, lines))
  try {
    const takers = arrival.findTakers()
    if (takers) await arrival.accept(takers)
    else if (await arrival.miss()) page.close(closure(ABNORMAL_CLOSURE))
    else {
      // With no listeners, it relays everything.
      connection.handles.server.connect()
      connection.open()
    }
  } catch (error) {
    arrival.crash(error)
  }
  await page.flushed()
}

/** Either side of a routed socket. */
function toPeer(
  route: WebSocketRoute,
  onUndelivered: (error: unknown) => void,
  listener: Pick<PeerListener, 'onMessage' | 'onClose'>,
): Peer & { flushed(): Promise<void> } {
  // A Blob takes time to read, and what is sent after it must wait.
  let writes = Promise.resolve()
  let isClosed = false
  const write = (step: () => Promise<void>): void =>
    void (writes = writes.then(step).catch(onUndelivered))

  function close(how: Closure): void {
    if (isClosed) return
    isClosed = true
    const { code, reason } = how
    write(() => route.close(code === NO_STATUS ? {} : { code, reason }))
    void Promise.resolve().then(() => listener.onClose(how))
  }

  // As in a page, where handlers get what the app sent, and never a Buffer.
  route.onMessage((data) =>
    listener.onMessage(typeof data === 'string' ? data : copyBytes(data).buffer),
  )
  route.onClose((code, reason) => close(closure(code ?? NO_STATUS, reason)))
  return {
    send: (data) => write(async () => route.send(await toMessage(data))),
    close,
    flushed: () => writes,
  }
}

async function toMessage(data: WebSocketData): Promise<string | Buffer> {
  if (typeof data === 'string') return data
  return builtin('buffer').Buffer.from(isBlob(data) ? await readBlob(data) : copyBytes(data))
}
