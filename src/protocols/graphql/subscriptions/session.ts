import { logError, warn } from '../../../core/base/log.ts'
import { web } from '../../../core/base/platform.ts'
import { HOST, SESSION } from '../../../core/base/symbols.ts'
import type { ClientHandle, ConnectionHandles } from '../../../core/exchange/connection-handles.ts'
import type { AnyHandler } from '../../../core/handlers/any-handler.ts'
import { redactUrl } from '../../../core/http/redaction.ts'
import type { HostedContext } from '../../websocket/host.ts'
import { malformed, toOperation } from '../operation.ts'
import { answer } from './answer.ts'
import { Channel, type Wire } from './channel.ts'
import {
  BAD_REQUEST,
  DUPLICATE_ID,
  parseFrame,
  sendFrame,
  TOO_MANY_INITS,
  UNAUTHORIZED,
  type SubscribeFrame,
} from './frames.ts'
import { Upstream } from './upstream.ts'

/** The server's side of graphql-transport-ws, on one connection. */
export class Session {
  /** Those that were run with this connection. */
  readonly handlers: Set<AnyHandler> = new Set()
  readonly #context: HostedContext
  readonly #wire: Wire
  readonly #channels = new Map<string, Channel>()
  #isAcknowledged = false

  static of(connection: ConnectionHandles, context: HostedContext = {}): Session {
    const client: ClientHandle & { [SESSION]?: Session } = connection.client
    const session = (client[SESSION] ??= new Session(connection, context))
    // Each time, because an add-on's client may keep only its latest listener. Ours ignores a repeat.
    client.addEventListener('message', session.#onMessage)
    client.addEventListener('close', session.#onClose)
    return session
  }

  private constructor({ client, server }: ConnectionHandles, context: HostedContext) {
    const host = context[HOST]
    this.#context = context
    this.#wire = {
      client,
      upstream: new Upstream(server),
      handshake: () => host?.handshake() ?? new web.Request(client.url.href),
      reportException: host?.reportException ?? logError,
    }
  }

  readonly #onMessage = (event: MessageEvent<unknown>): void => {
    // The real server hears only of what is passed through.
    event.preventDefault()
    this.#receive(event.data)
  }

  readonly #onClose = (): void => this.#channels.forEach((channel) => channel.end())

  #receive(data: unknown): void {
    const { client, upstream } = this.#wire
    const frame = parseFrame(data)
    switch (frame?.type) {
      case 'connection_init':
        if (this.#isAcknowledged)
          return client.close(TOO_MANY_INITS, 'Too many initialisation requests')
        this.#isAcknowledged = true
        upstream.connectionParams = frame.payload
        return sendFrame(client, { type: 'connection_ack' })
      case 'ping':
        return sendFrame(client, { type: 'pong', payload: frame.payload ?? undefined })
      case 'pong':
        return
      case 'subscribe':
        return this.#subscribe(frame)
      case 'complete':
        return this.#channels.get(frame.id)?.end()
      default:
        return client.close(BAD_REQUEST, 'Invalid message received')
    }
  }

  #subscribe(frame: SubscribeFrame): void {
    const { client } = this.#wire
    const { id } = frame
    if (!this.#isAcknowledged) return client.close(UNAUTHORIZED, 'Unauthorized')
    if (this.#channels.get(id)?.isOpen) {
      return client.close(DUPLICATE_ID, `Subscriber for ${id} already exists`)
    }

    const operation = toOperation(frame.payload) ?? malformed('The payload has no query.')
    if (operation.kind === 'malformed') {
      const { message } = operation
      warn(`An operation sent to ${redactUrl(client.url.href)} is not valid GraphQL. ${message}`)
      return sendFrame(client, { id, type: 'error', payload: [{ message }] })
    }
    const channel = new Channel(this.#wire, frame, operation)
    this.#channels.set(id, channel)
    channel.cleanups.finalize(() => {
      if (this.#channels.get(id) === channel) this.#channels.delete(id)
    })
    answer(channel, this.#context, this.handlers).catch((error) => channel.crash(error))
  }
}
