import type { GraphQLContext, RestContext } from '../compat/legacy/context.ts'
import type { GraphQLRequest, GraphQLVariables } from '../compat/legacy/graphql-request.ts'
import { GraphQLHandler as LegacyGraphQLHandler } from '../compat/legacy/graphql.ts'
import type { ResponseResolver as LegacyResolver } from '../compat/legacy/resolver.ts'
import { RestHandler, type RestRequest } from '../compat/legacy/rest.ts'
import type { Any } from '../core/base/types.ts'
import type { HandlerList } from '../core/handlers/handler-list.ts'
import { HttpHandler } from '../core/handlers/http-handler.ts'
import type { HttpResponseResolver } from '../core/handlers/http.ts'
import type { DefaultBodyType } from '../core/http/body-types.ts'
import type { MockApi } from '../core/mock/mock-api.ts'
import type { Path, PathParams } from '../core/routing/path-params.ts'
import type { CallOptions, HandlerMakers } from '../integrations/cypress/commands.ts'
import type { InterceptedCall } from '../integrations/cypress/intercepted-call.ts'
import type { Resolver } from '../integrations/cypress/interceptor.ts'
import { setUpCypress } from '../integrations/cypress/setup-mocks.ts'
import { GraphQLHandler } from '../protocols/graphql/graphql-handler.ts'
import type { GraphQLResponseResolver } from '../protocols/graphql/types.ts'
import type { StartOptions } from '../transports/browser/start-options.ts'

export type { InterceptedCall }

/** msw 1's resolvers take `(req, res, ctx)`, and today's take one object. */
const isLegacy = (resolver: Resolver): boolean => resolver.length > 1

const makers: HandlerMakers = {
  request(method, path, resolver: Any): Any {
    const Handler = isLegacy(resolver) ? RestHandler : HttpHandler
    return new Handler(method === 'ALL' ? /.+/ : method, path, resolver)
  },
  operation(type, name, resolver: Any): Any {
    const Handler = isLegacy(resolver) ? LegacyGraphQLHandler : GraphQLHandler
    return new Handler(type, name, '*', resolver)
  },
}

/**
 * Adds the commands, and resets the mocks before each test. Call it once, in the support file.
 * @example
 * setupMocks(handlers)
 */
export function setupMocks(...handlers: HandlerList[]): MockApi
/**
 * Adds the commands, and resets the mocks before each test. Call it once, in the support file.
 * @example
 * setupMocks(handlers)
 */
export function setupMocks(options: StartOptions, ...handlers: HandlerList[]): MockApi
export function setupMocks(...args: unknown[]): MockApi {
  return setUpCypress(makers, args)
}

/** One signature for both styles: TypeScript would not type the parameters of a union of the two. */
type EitherStyle<Current extends Resolver, Legacy extends Resolver> = (
  info: Parameters<Current>[0] & Parameters<Legacy>[0],
  res: Parameters<Legacy>[1],
  ctx: Parameters<Legacy>[2],
) => ReturnType<Current> | ReturnType<Legacy>

type RequestResolver = EitherStyle<
  HttpResponseResolver<PathParams, DefaultBodyType, undefined>,
  LegacyResolver<RestRequest, RestContext>
>

type OperationResolver = EitherStyle<
  GraphQLResponseResolver,
  LegacyResolver<GraphQLRequest<GraphQLVariables>, GraphQLContext<Record<string, unknown>>>
>

/** With no resolver, it only spies. */
type InterceptOperation = (
  name: string | RegExp,
  resolverOrAlias?: OperationResolver | string,
  alias?: string,
) => Cypress.Chainable<unknown>

/** Yields the latest call, once it is complete. After an earlier wait, it allows for a new one. */
type WaitFor = <RequestBody = unknown, ResponseBody = unknown>(
  alias: string,
  options?: CallOptions,
) => Cypress.Chainable<InterceptedCall<RequestBody, ResponseBody>>

/** Yields the calls of this test so far. Assertions on it are retried. */
type GetCalls = <RequestBody = unknown, ResponseBody = unknown>(
  alias: string,
  options?: CallOptions,
) => Cypress.Chainable<Array<InterceptedCall<RequestBody, ResponseBody>>>

declare global {
  namespace Cypress {
    // oxlint-disable-next-line no-unused-vars -- it must be declared as Cypress declares it.
    interface Chainable<Subject = Any> {
      /** Mocks a route, in place of any earlier definition. With no resolver, it only spies. */
      interceptRequest(
        method: string,
        path: Path,
        resolverOrAlias?: RequestResolver | string,
        alias?: string,
      ): Chainable<unknown>
      interceptQuery: InterceptOperation
      interceptMutation: InterceptOperation
      waitForRequest: WaitFor
      waitForQuery: WaitFor
      waitForMutation: WaitFor
      getRequestCalls: GetCalls
      getQueryCalls: GetCalls
      getMutationCalls: GetCalls
      /** Yields the mock, for `use()`, `scenario()`, `requests()`, `verify()` and the rest. */
      mocks(): Chainable<MockApi>
    }
  }
}
