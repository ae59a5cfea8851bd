import { warnOfPathMistakes } from '../../core/routing/path-mistakes.ts'
import type { Path } from '../../core/routing/path-params.ts'
import type { AnyExtension, WebSocketLinkExtension } from './extension.ts'
import { createLink, type WebSocketLink, type WebSocketLinkOptions } from './link.ts'
import { acceptUpgrade, type UpgradeResolver } from './upgrade.ts'

export interface WebSocketNamespace {
  /** Mocks the WebSocket server at a path. */
  link<const Extensions extends readonly AnyExtension[] = []>(
    url: Path,
    options?: WebSocketLinkOptions<Extensions>,
  ): WebSocketLink<WebSocketLinkExtension<Extensions>>
  /**
   * Answers the HTTP handshake of a Node client, such as `ws`, that a link matches. Replace it to
   * choose a subprotocol or to refuse. The global `WebSocket` is connected with no handshake.
   */
  onUpgrade: UpgradeResolver
}

/**
 * Creates handlers for WebSocket connections.
 * @example
 * const chat = ws.link('wss://api.test/chat')
 * chat.addEventListener('connection', ({ client }) => client.send('Hello'))
 */
export const ws: WebSocketNamespace = {
  link(url, options) {
    warnOfPathMistakes(url)
    return createLink(url, options, (info) => ws.onUpgrade(info)) as never
  },
  onUpgrade: acceptUpgrade,
}
