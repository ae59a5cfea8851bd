import { describeValue } from '../../core/base/errors.ts'
import { invalidOption } from '../../core/base/option-check.ts'
import type { ClientHandle, ConnectionHandles } from '../../core/exchange/connection-handles.ts'
import { createRequestId } from '../../core/exchange/exchange.ts'
import { Endpoint } from './endpoint.ts'
import { closure, NORMAL_CLOSURE, type Peer } from './peer.ts'

/** The `client` that handlers get. */
export class ClientEndpoint extends Endpoint implements ClientHandle {
  readonly id: string = createRequestId()
  readonly url: URL
  readonly #peer: Peer

  constructor(url: URL, peer: Peer, handles: () => ConnectionHandles) {
    super(handles)
    this.url = url
    this.#peer = peer
  }

  get socket(): WebSocket | undefined {
    return this.#peer.socket
  }

  send(message: unknown): void {
    for (const data of this.encode('client.send()', message)) this.#peer.send(data)
  }

  close(code: number = NORMAL_CLOSURE, reason?: string): void {
    if (!Number.isInteger(code) || code < 1000 || code > 4999) {
      throw invalidOption(
        `client.close() takes a close code from 1000 to 4999 and then a reason, but got ${describeValue(code)}. Write client.close(1008, "reason").`,
      )
    }
    this.#peer.close(closure(code, String(reason ?? '')))
  }
}
