export type { WebSocketData } from '../core/exchange/connection-handles.ts'
export {
  WebSocketConnectionEvent,
  type WebSocketHandlerConnection,
} from '../protocols/websocket/connection-event.ts'
export {
  WebSocketExtension,
  type WebSocketExtensionContext,
  type WebSocketExtensionMessageContext,
  type WebSocketExtensionResult,
  type WebSocketLinkExtension,
} from '../protocols/websocket/extension.ts'
export type {
  WebSocketEventListener,
  WebSocketHandlerEventMap,
  WebSocketLink,
  WebSocketLinkOptions,
} from '../protocols/websocket/link.ts'
export {
  WebSocketHandler,
  type WebSocketHandlerOptions,
} from '../protocols/websocket/websocket-handler.ts'
export { ws } from '../protocols/websocket/ws.ts'
