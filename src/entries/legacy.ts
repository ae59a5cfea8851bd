/* oxlint-disable no-unsafe-declaration-merging -- the constructors below define every member. */
import type { IsomorphicResponse } from '../compat/legacy/response-bridge.ts'
import {
  adaptServer,
  adaptWorker,
  type LegacyMock,
  type LegacyOptions,
} from '../compat/legacy/setup.ts'
import type { HandlerLike } from '../core/handlers/any-handler.ts'
import type { StartOptions as CurrentStartOptions } from '../transports/browser/start-options.ts'
import { hasBuiltins } from '../transports/node/builtins.ts'
import * as browser from '../transports/browser/setup-worker.ts'
import * as native from '../transports/native/setup-server.ts'
import * as node from '../transports/node/setup-server.ts'

export type { DelayMode } from '../core/exchange/delay.ts'
export { HttpMethods as RESTMethods } from '../core/handlers/http-methods.ts'
export type { DefaultBodyType, DefaultRequestMultipartBody } from '../core/http/body-types.ts'
export type { Path } from '../core/routing/path-params.ts'
export { compose } from '../compat/legacy/compose.ts'
export {
  context,
  defaultContext,
  graphqlContext,
  restContext,
  type GraphQLContext,
  type RestContext,
} from '../compat/legacy/context.ts'
export { graphql, GraphQLHandler } from '../compat/legacy/graphql.ts'
export {
  type GraphQLRequest,
  type GraphQLJsonRequestBody,
  type GraphQLRequestBody,
  type GraphQLVariables,
  type ParsedGraphQLRequest,
} from '../compat/legacy/graphql-request.ts'
export { handleRequest, type HandleRequestOptions } from '../compat/legacy/handle-request.ts'
export {
  MockedRequest,
  type MockedRequestInit,
  type RequestCache,
  type RequestDestination,
  type RequestMode,
  type RequestPriority,
  type RequestRedirect,
  type RequestReferrerPolicy,
} from '../compat/legacy/mocked-request.ts'
export { cleanUrl, matchRequestUrl, type Match, type PathParams } from '../compat/legacy/paths.ts'
export { RequestHandler } from '../compat/legacy/request-handler.ts'
export type {
  AsyncResponseResolverReturnType,
  ResponseResolver,
  ResponseResolverReturnType,
} from '../compat/legacy/resolver.ts'
export {
  createResponseComposition,
  defaultResponse,
  response,
  type MockedResponse,
  type ResponseComposition,
  type ResponseCompositionOptions,
  type ResponseFunction,
  type ResponseTransformer,
} from '../compat/legacy/response.ts'
export {
  rest,
  RestHandler,
  type ParsedRestRequest,
  type RequestQuery,
  type RestRequest,
} from '../compat/legacy/rest.ts'
export { SetupApi } from '../compat/legacy/setup-api.ts'
export type { ServerLifecycleEventsMap } from '../compat/legacy/setup.ts'
export type { SharedOptions } from '../compat/legacy/unhandled.ts'

export interface StartOptions extends LegacyOptions<CurrentStartOptions> {}

export interface SetupWorker extends LegacyMock<browser.SetupWorker, Response> {
  start(options?: StartOptions): Promise<ServiceWorkerRegistration | undefined>
}

export interface SetupServer extends LegacyMock<node.SetupServer, IsomorphicResponse> {
  listen(options?: LegacyOptions<node.ListenOptions>): void
}

export interface SetupWorkerApi extends SetupWorker {}
/** msw 1's class of a worker. */
export class SetupWorkerApi {
  constructor(...handlers: HandlerLike[]) {
    Object.defineProperties(this, adaptWorker(browser.setupWorker(...handlers)))
  }
}

export interface SetupServerApi extends SetupServer {}
/** msw 1's class of a server. */
export class SetupServerApi {
  /** The interceptors are ignored: every client of the runtime is mocked. */
  constructor(_interceptors: readonly unknown[], ...handlers: HandlerLike[]) {
    const server = hasBuiltins() ? node.setupServer(...handlers) : native.setupServer(...handlers)
    Object.defineProperties(this, adaptServer(server))
  }
}

/** Mocks the requests of this page, with msw 1's events. */
export function setupWorker(...handlers: HandlerLike[]): SetupWorker {
  return new SetupWorkerApi(...handlers)
}

/** Mocks the requests of a Node process or a React Native app, with msw 1's events. */
export function setupServer(...handlers: HandlerLike[]): SetupServer {
  return new SetupServerApi([], ...handlers)
}
