import { describeValue, StandinError } from '../../core/base/errors.ts'
import { checkOptions, invalidOption, type OptionRules } from '../../core/base/option-check.ts'
import { ON_UPGRADE, REDECLARE } from '../../core/base/symbols.ts'
import type { ClientHandle } from '../../core/exchange/connection-handles.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import type { ConnectionContext } from '../../core/handlers/connection-handler.ts'
import type { Rebase } from '../../core/handlers/rebase.ts'
import type { Path } from '../../core/routing/path-params.ts'
import { WebSocketConnectionEvent, type WebSocketHandlerConnection } from './connection-event.ts'
import { checkData } from './data.ts'
import type { AnyExtension, ApiOf, MessageOf, WebSocketExtension } from './extension.ts'
import { LinkClients } from './link-clients.ts'
import type { UpgradeResolver } from './upgrade.ts'
import { checkSocketPath, WebSocketHandler } from './websocket-handler.ts'

export type WebSocketHandlerEventMap<Extension extends AnyExtension = WebSocketExtension> = {
  connection: [
    connection: WebSocketHandlerConnection<MessageOf<Extension>> &
      ApiOf<Extension> &
      Partial<Event>,
  ]
}

// Written as a method, so that a listener that asks for the whole event fits too.
export type WebSocketEventListener<
  Type extends keyof WebSocketHandlerEventMap,
  Extension extends AnyExtension = WebSocketExtension,
> = { listener(...args: WebSocketHandlerEventMap<Extension>[Type]): void }['listener']

export interface WebSocketLinkOptions<Extensions extends readonly AnyExtension[] = []> {
  /** Each adds its API to the connection event. The last one encodes and decodes. */
  extensions?: Extensions
}

/** A mocked WebSocket server. */
export interface WebSocketLink<Extension extends AnyExtension = WebSocketExtension> {
  /** The clients that are connected now, in this tab and in the others. */
  readonly clients: Set<ClientHandle<MessageOf<Extension>>>
  /** Makes a handler, to give to `setupServer()`, `setupWorker()` or `use()`. */
  addEventListener: {
    (
      type: 'connection',
      listener: (event: WebSocketConnectionEvent<MessageOf<Extension>> & ApiOf<Extension>) => void,
    ): WebSocketHandler<Extension>
    // `Parameters` reads the last signature, and msw 2's listener takes a plain connection.
    <Type extends keyof WebSocketHandlerEventMap>(
      type: Type,
      listener: WebSocketEventListener<Type, Extension>,
    ): WebSocketHandler<Extension>
  }
  /** Sends a message to every client of this link. */
  broadcast: (data: MessageOf<Extension>) => void
  /** Sends a message to every client of this link but those that are given. */
  broadcastExcept: (
    clients: ClientHandle<MessageOf<Extension>> | Array<ClientHandle<MessageOf<Extension>>>,
    data: MessageOf<Extension>,
  ) => void
}

type Listener = (event: WebSocketConnectionEvent) => void

interface LinkParts {
  readonly extensions: readonly AnyExtension[]
  readonly clients: LinkClients
  readonly onUpgrade: UpgradeResolver
}

class LinkHandler extends WebSocketHandler {
  readonly [ON_UPGRADE]: UpgradeResolver
  readonly #clients: LinkClients
  readonly #listener: Listener

  constructor(url: Path, { extensions, clients, onUpgrade }: LinkParts, listener: Listener) {
    super(url, { extensions })
    this[ON_UPGRADE] = onUpgrade
    this.#clients = clients
    this.#listener = listener
  }

  [REDECLARE](rebase: Rebase): LinkHandler {
    const parts = {
      extensions: this.extensions,
      clients: this.#clients,
      onUpgrade: this[ON_UPGRADE],
    }
    return new LinkHandler(rebase(this.url), parts, this.#listener)
  }

  protected override onConnection(
    connection: WebSocketHandlerConnection,
    context?: ConnectionContext,
  ): void {
    this.#clients.add(connection.client, context)
    const listener = this.#listener
    listener(Object.assign(new WebSocketConnectionEvent(connection), connection))
  }
}

const OPTION_RULES: OptionRules = {
  extensions: {
    expected: 'an array of WebSocketExtension instances',
    accepts: (value) =>
      Array.isArray(value) && value.every((it) => typeof it?.encode === 'function'),
  },
}

export function createLink(
  url: Path,
  options: WebSocketLinkOptions<readonly AnyExtension[]> | undefined,
  onUpgrade: UpgradeResolver,
): WebSocketLink {
  checkSocketPath(url)
  checkOptions('ws.link()', options, OPTION_RULES)
  const extensions = options?.extensions ?? []
  const clients = new LinkClients(String(url))

  function addEventListener(type: string, listener: Listener): WebSocketHandler {
    if (type !== 'connection' || typeof listener !== 'function') {
      throw new StandinError(
        'ERR_STANDIN_INVALID_HANDLER',
        `The link to ${url} takes "connection" and a function, but got ${describeValue(type)} and ${describeValue(listener)}. Listen for other events on the client: link.addEventListener("connection", ({ client }) => client.addEventListener(…)).`,
      )
    }
    const handler = new LinkHandler(url, { extensions, clients, onUpgrade }, listener)
    setCallFrame(handler.info, addEventListener)
    return handler
  }

  function broadcastExcept(except: ClientHandle | ClientHandle[], data: unknown): void {
    const ids = [except].flat().map((client) => client?.id)
    if (ids.some((id) => id === undefined)) {
      throw invalidOption(
        `broadcastExcept() takes a client or an array of clients, and then the message, but got ${describeValue(except)} first.`,
      )
    }
    if (extensions.length === 0) checkData('A broadcast', data)
    clients.broadcast(data, ids)
  }

  return {
    get clients(): Set<ClientHandle> {
      return clients.list()
    },
    addEventListener,
    broadcast: (data) => broadcastExcept([], data),
    broadcastExcept,
  }
}
