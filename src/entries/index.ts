export { cleanUrl, getCleanUrlString } from '../compat/clean-url.ts'
export { handleRequest, type HandleRequestOptions } from '../compat/handle-request.ts'
export type { RequestQuery } from '../compat/msw-types.ts'
export { onUnhandledRequest } from '../compat/on-unhandled-request.ts'
export { SetupApi } from '../compat/setup-api.ts'
export { bypass } from '../core/http/bypass.ts'
export { isCommonAssetRequest } from '../core/http/common-assets.ts'
export { delay, type DelayMode, type DelayOptions } from '../core/exchange/delay.ts'
export { StandinError, type StandinErrorCode } from '../core/base/errors.ts'
export type { LifeCycleEventsMap } from '../core/dispatch/events.ts'
export { fault } from '../core/exchange/fault.ts'
export type { GroupMiddleware } from '../core/handlers/groups/around.ts'
export { group, type GroupOptions } from '../core/handlers/groups/group.ts'
export type { AnyHandler } from '../core/handlers/any-handler.ts'
export { getResponse } from '../core/handlers/get-response.ts'
export {
  HttpHandler,
  type HttpCustomPredicate,
  type HttpHandlerInfo,
  type HttpHandlerMethod,
  type HttpRequestParsedResult,
  type HttpRequestResolverExtras,
} from '../core/handlers/http-handler.ts'
export { HttpMethods } from '../core/handlers/http-methods.ts'
export {
  http,
  type HttpHandlerFactory,
  type HttpRequestHandler,
  type HttpResponseResolver,
} from '../core/handlers/http.ts'
export { RequestHandler, type ResponseResolutionContext } from '../core/handlers/request-handler.ts'
export { type RequestHandlerOptions } from '../core/handlers/handler-options.ts'
export type {
  AsyncResponseResolverReturnType,
  ResponseResolver,
  ResponseResolverInfo,
  ResponseResolverReturnType,
} from '../core/handlers/resolver.ts'
export type { FaultKind } from '../core/exchange/network.ts'
export { isPassthroughResponse, passthrough } from '../core/http/passthrough.ts'
export type {
  DefaultBodyType,
  DefaultRequestMultipartBody,
  JsonBodyType,
  StrictRequest,
} from '../core/http/body-types.ts'
export {
  HttpResponse,
  type HttpResponseInit,
  type StrictResponse,
} from '../core/http/http-response.ts'
export { matchRequestUrl, type Match } from '../core/routing/match-request-url.ts'
export type { Path, PathParams } from '../core/routing/path-params.ts'
export type { SharedOptions } from '../core/mock/options.ts'
export type { UnhandledFrameHandle, UnhandledFrameStrategy } from '../core/dispatch/strategy.ts'
export type {
  UnhandledRequestCallback,
  UnhandledRequestStrategy,
} from '../core/dispatch/strategy.ts'
export { GraphQLHandler } from '../protocols/graphql/graphql-handler.ts'
export {
  graphql,
  type GraphQLLink,
  type GraphQLLinkHandlers,
  type GraphQLOperationHandler,
  type GraphQLRequestHandler,
} from '../protocols/graphql/graphql.ts'
export type { GraphQLSubscriptionHandler } from '../protocols/graphql/subscriptions/subscription-handler.ts'
export type {
  GraphQLCustomPredicate,
  GraphQLJsonRequestBody,
  GraphQLOperationType,
  GraphQLQuery,
  GraphQLRequestBody,
  GraphQLResponseBody,
  GraphQLResponseResolver,
  GraphQLVariables,
  ParsedGraphQLRequest,
} from '../protocols/graphql/types.ts'
export type { WebSocketData } from '../core/exchange/connection-handles.ts'
export {
  WebSocketConnectionEvent,
  type WebSocketHandlerConnection,
} from '../protocols/websocket/connection-event.ts'
// The type of a link's handler names it, so users' declarations must be able to.
export type { WebSocketExtension } from '../protocols/websocket/extension.ts'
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
export type { ServerSentEventMessage } from '../protocols/sse/message.ts'
export type {
  ServerSentEventResolver,
  ServerSentEventResolverExtras,
} from '../protocols/sse/resolver.ts'
export { sse, type ServerSentEventRequestHandler } from '../protocols/sse/sse.ts'
export { state, type State, type StateOptions } from '../core/state/state.ts'
export type { Gate } from '../core/holding/gate.ts'
export type { HeldCall } from '../core/holding/held-call.ts'
export type { Exploration, ExploredRun, ExploreOptions } from '../core/explore/options.ts'
export type { Conditions } from '../core/handlers/conditions/conditions.ts'
export type { HandlerList, PlainHandler } from '../core/handlers/handler-list.ts'
export type { JournalEntry } from '../core/journal/journal-entry.ts'
export type { RequestFilter } from '../core/journal/request-filter.ts'
export type { MockApi } from '../core/mock/mock-api.ts'
