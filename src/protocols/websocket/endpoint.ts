import type { ConnectionHandles, WebSocketData } from '../../core/exchange/connection-handles.ts'
import { checkData, snapshot } from './data.ts'
import { valuesOf, type AnyExtension, type WebSocketExtensionMessageContext } from './extension.ts'
import { messageEvent } from './socket-events.ts'

/** What the `client` and the `server` of a connection have in common: events and an extension. */
export abstract class Endpoint {
  extension: AnyExtension | undefined
  protected readonly handles: () => ConnectionHandles
  readonly #target = new EventTarget()

  constructor(handles: () => ConnectionHandles) {
    this.handles = handles
  }

  addEventListener(
    type: string,
    listener: (event: never) => void,
    options?: AddEventListenerOptions | boolean,
  ): void {
    this.#target.addEventListener(type, listener as EventListener, options)
  }

  removeEventListener(
    type: string,
    listener: (event: never) => void,
    options?: EventListenerOptions | boolean,
  ): void {
    this.#target.removeEventListener(type, listener as EventListener, options)
  }

  /** Says whether the default should happen. */
  emit(event: Event): boolean {
    this.#target.dispatchEvent(event)
    return !event.defaultPrevented
  }

  /** Says whether the data should be forwarded. */
  emitMessages(data: WebSocketData): boolean {
    const { extension } = this
    const messages = extension ? valuesOf(extension.decode(data, this.#context())) : [data]
    const { origin } = this.handles().client.url
    return messages.map((message) => this.emit(messageEvent(message, origin, true))).every(Boolean)
  }

  protected encode(caller: string, message: unknown): WebSocketData[] {
    const { extension } = this
    const pieces = extension ? valuesOf(extension.encode(message, this.#context())) : [message]
    return pieces.map((data) => {
      checkData(caller, data)
      return snapshot(data)
    })
  }

  #context(): WebSocketExtensionMessageContext<unknown> {
    const { client, server, info } = this.handles()
    const connection = (client as object) === this ? client : server
    return { client, server, info, connection }
  }
}
