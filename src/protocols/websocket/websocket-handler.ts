import { brand } from '../../core/base/brand.ts'
import { describeValue, StandinError } from '../../core/base/errors.ts'
import { SOCKET_CLASS } from '../../core/base/symbols.ts'
import type { ConnectionHandles } from '../../core/exchange/connection-handles.ts'
import { createRequestId } from '../../core/exchange/exchange.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import type {
  ConnectionContext,
  ConnectionHandler,
} from '../../core/handlers/connection-handler.ts'
import type { Match } from '../../core/routing/match-request-url.ts'
import type { Path } from '../../core/routing/path-params.ts'
import { isPath } from '../../core/routing/path-pattern.ts'
import type { WebSocketHandlerConnection } from './connection-event.ts'
import { logConnection } from './connection-log.ts'
import type { AnyExtension, ApiOf, MessageOf, WebSocketExtension } from './extension.ts'
import { createSocketClass } from './socket-class/socket-class.ts'
import { compileSocketPath, type SocketMatcher } from './socket-url.ts'

export interface WebSocketHandlerOptions {
  extensions?: readonly AnyExtension[]
}

/** Takes the WebSocket connections to one path. Made by a link's `addEventListener()`. */
export class WebSocketHandler<
  Extension extends AnyExtension = WebSocketExtension,
> implements ConnectionHandler {
  static {
    brand(this, 'WebSocketHandler')
  }

  readonly kind = 'websocket' as const
  id: string = createRequestId()
  info: { header: string; callFrame?: string }
  protected readonly url: Path
  protected readonly extensions: readonly AnyExtension[]
  readonly #match: SocketMatcher

  constructor(url: Path, options?: WebSocketHandlerOptions) {
    checkSocketPath(url)
    this.url = url
    this.extensions = options?.extensions ?? []
    this.info = { header: `WebSocket ${url}` }
    this.#match = compileSocketPath(url)
    setCallFrame(this.info, new.target)
  }

  get callFrame(): string | undefined {
    return this.info.callFrame
  }

  /** @internal */
  get [SOCKET_CLASS](): typeof createSocketClass {
    return createSocketClass
  }

  parse(args: { url: string | URL; resolutionContext?: ConnectionContext }): { match: Match } {
    const params = this.#match(new URL(args.url).href, args.resolutionContext?.baseUrl)
    return { match: { matches: params !== undefined, params: params ?? {} } }
  }

  predicate(args: Parameters<ConnectionHandler['predicate']>[0]): boolean {
    return args.parsedResult.match.matches
  }

  /** Whether a connection to this URL would be this handler's. */
  test(url: string | URL, resolutionContext?: ConnectionContext): boolean {
    return this.predicate({ url, parsedResult: this.parse({ url, resolutionContext }) })
  }

  /** Gives a connection, which may be the caller's own, to the listener. `null` if it does not match. */
  async run(
    connection: ConnectionHandles,
    resolutionContext?: ConnectionContext,
  ): Promise<(WebSocketHandlerConnection<MessageOf<Extension>> & ApiOf<Extension>) | null> {
    const { client, server, info } = connection
    const parsedResult = this.parse({ url: client.url, resolutionContext })
    const { protocols } = info
    // @msw/playwright gives an empty list, whatever the client offered.
    const offer = Array.isArray(protocols) && protocols.length === 0 ? {} : { protocols }
    if (!this.predicate({ url: client.url, parsedResult, ...offer })) return null

    const matched = { client, server, info, params: parsedResult.match.params ?? {} }
    for (const extension of this.extensions) {
      extension.apply(matched)
      Object.assign(matched, extension.extend?.({ client, server, info }))
    }
    honourStopPropagation(connection)
    this.onConnection(matched, resolutionContext)
    return matched as WebSocketHandlerConnection<MessageOf<Extension>> & ApiOf<Extension>
  }

  /** Prints a connection's traffic to the browser's console, and returns how to stop. */
  log(connection: ConnectionHandles): () => void {
    return logConnection(connection)
  }

  /** @internal */
  protected onConnection(
    _connection: WebSocketHandlerConnection,
    _resolutionContext?: ConnectionContext,
  ): void {}
}

export function checkSocketPath(url: unknown): void {
  if (isPath(url)) return
  const hint = typeof url === 'object' && url && 'href' in url ? ' Pass its href.' : ''
  throw new StandinError(
    'ERR_STANDIN_INVALID_PATH',
    `A WebSocket handler's path must be a string or a RegExp, but got ${describeValue(url)}.${hint}`,
  )
}

/**
 * All handlers listen on the same two targets. These listeners stand between one handler's and
 * the next one's, so that `stopPropagation()` keeps an event from the handlers that follow.
 */
function honourStopPropagation({ client, server }: ConnectionHandles): void {
  const gate = (event: Event): void => {
    if (event.cancelBubble) event.stopImmediatePropagation()
  }
  for (const type of ['message', 'close'] as const) client.addEventListener(type, gate)
  for (const type of ['open', 'message', 'error', 'close'] as const) {
    server.addEventListener(type, gate)
  }
}
