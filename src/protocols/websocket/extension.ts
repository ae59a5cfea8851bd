import type {
  ClientHandle,
  ConnectionHandles,
  ServerHandle,
  WebSocketData,
} from '../../core/exchange/connection-handles.ts'

/** One value, an iterator (such as a generator) of many, or nothing. An array is one value. */
export type WebSocketExtensionResult<Value> = Value | Iterator<Value, Value | void> | undefined

export interface WebSocketExtensionContext<
  Message = WebSocketData,
> extends ConnectionHandles<Message> {}

export interface WebSocketExtensionMessageContext<
  Message = WebSocketData,
> extends WebSocketExtensionContext<Message> {
  /** The end that the message goes to or comes from. */
  connection: ClientHandle<Message> | ServerHandle<Message>
}

/** A protocol on top of WebSocket. With it, handlers send and get its messages, not raw data. */
export abstract class WebSocketExtension<Message = WebSocketData, Api = {}> {
  /** A link does not ask this: it applies its extensions to all of its connections. */
  match?(context: WebSocketExtensionContext<Message>): boolean

  abstract encode(
    message: Message,
    context: WebSocketExtensionMessageContext<Message>,
  ): WebSocketExtensionResult<WebSocketData>

  /** Give nothing for data that handlers should not see. */
  abstract decode(
    data: WebSocketData,
    context: WebSocketExtensionMessageContext<Message>,
  ): WebSocketExtensionResult<Message>

  /** What a server says first. It is not sent if the real server is connected. */
  connect?(context: WebSocketExtensionContext<Message>): WebSocketExtensionResult<WebSocketData>

  /** What a server replies to this data by itself. It is not sent if the real one is connected. */
  receive?(
    data: WebSocketData,
    context: WebSocketExtensionContext<Message>,
  ): WebSocketExtensionResult<WebSocketData>

  /** What connection listeners get beside `client` and `server`. */
  extend?(context: WebSocketExtensionContext<Message>): Api

  /** Makes both ends of a connection speak this protocol. */
  apply(connection: { client: ClientHandle<unknown>; server: ServerHandle<unknown> }): void {
    Object.assign(connection.client, { extension: this })
    Object.assign(connection.server, { extension: this })
  }
}

export type AnyExtension = WebSocketExtension<unknown, unknown>

/** Read from `encode` alone: a generator's return type in `decode` would widen it to `any`. */
export type MessageOf<Extension> = Extension extends {
  encode(message: infer Message, context: never): unknown
}
  ? Message
  : never

export type ApiOf<Extension> =
  Extension extends WebSocketExtension<unknown, infer Api> ? Api : never

/** The one extension that has the messages and the APIs of all in the list. */
export type WebSocketLinkExtension<Extensions extends readonly AnyExtension[]> = [
  Extensions[number],
] extends [never]
  ? WebSocketExtension
  : Merged<Extensions[number]> extends { message: infer Message; api: infer Api }
    ? WebSocketExtension<Message, Api>
    : never

/** Parameters turn a union into an intersection. The object keeps a union of messages whole. */
type Merged<Extension> = (
  Extension extends unknown
    ? (each: { message: MessageOf<Extension>; api: ApiOf<Extension> }) => void
    : never
) extends (all: infer All) => void
  ? All
  : never

export function valuesOf<Value>(result: WebSocketExtensionResult<Value>): Value[] {
  if (result === undefined) return []
  const iterator = result as Iterator<Value, Value | void>
  if (typeof iterator?.next !== 'function') return [result as Value]
  const values: Value[] = []
  for (;;) {
    const { value, done } = iterator.next()
    if (value !== undefined) values.push(value as Value)
    if (done) return values
  }
}
