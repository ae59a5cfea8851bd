import { SOCKET_FALLBACK } from '../../core/base/symbols.ts'
import type { Any } from '../../core/base/types.ts'
import { setCallFrame } from '../../core/handlers/call-frame.ts'
import type { RequestHandlerOptions } from '../../core/handlers/handler-options.ts'
import { warnOfPathMistakes } from '../../core/routing/path-mistakes.ts'
import type { Path } from '../../core/routing/path-params.ts'
import { GraphQLHandler } from './graphql-handler.ts'
import { checkEndpoint } from './selector.ts'
import { GraphQLSocketHandler } from './subscriptions/socket-handler.ts'
import {
  createGraphQLSubscriptionHandler,
  type GraphQLSubscriptionHandlerFactory,
} from './subscriptions/subscription-handler.ts'
import type {
  GraphQLPredicate,
  GraphQLQuery,
  GraphQLResponseResolver,
  GraphQLVariables,
} from './types.ts'

export type GraphQLRequestHandler = <
  Query extends GraphQLQuery = GraphQLQuery,
  Variables extends GraphQLVariables = GraphQLVariables,
>(
  predicate: GraphQLPredicate<Query, Variables>,
  resolver: GraphQLResponseResolver<[Query] extends [never] ? GraphQLQuery : Query, Variables>,
  options?: RequestHandlerOptions,
) => GraphQLHandler

export type GraphQLOperationHandler = <
  Query extends GraphQLQuery = GraphQLQuery,
  Variables extends GraphQLVariables = GraphQLVariables,
>(
  resolver: GraphQLResponseResolver<[Query] extends [never] ? GraphQLQuery : Query, Variables>,
  options?: RequestHandlerOptions,
) => GraphQLHandler

export interface GraphQLLinkHandlers {
  /** Answers the query of this name or document. */
  query: GraphQLRequestHandler
  /** Answers the mutation of this name or document. */
  mutation: GraphQLRequestHandler
  /** Matches every operation, anonymous ones too. */
  operation: GraphQLOperationHandler
}

export interface GraphQLLink extends GraphQLLinkHandlers {
  /** Takes subscriptions made over graphql-transport-ws. */
  subscription: GraphQLSubscriptionHandlerFactory
}

/**
 * Handlers for GraphQL operations, at any URL or, through `link()`, at one.
 * @example
 * graphql.query('User', ({ variables }) => HttpResponse.json({ data: { user: { id: variables.id } } }))
 */
export const graphql: GraphQLLinkHandlers & {
  /** Gives handlers that answer only at this URL. */
  link(url: Path): GraphQLLink
} = {
  query: /* @__PURE__ */ named('query', '*'),
  mutation: /* @__PURE__ */ named('mutation', '*'),
  operation: /* @__PURE__ */ anyOperation('*', { takesSockets: false }),
  link(url: Path): GraphQLLink {
    warnOfPathMistakes(url)
    checkEndpoint(url)
    return {
      query: named('query', url),
      mutation: named('mutation', url),
      operation: anyOperation(url, { takesSockets: true }),
      subscription: createGraphQLSubscriptionHandler(url),
    }
  },
}

function named(type: 'query' | 'mutation', endpoint: Path): GraphQLRequestHandler {
  return function declare(predicate: Any, resolver: Any, options?: RequestHandlerOptions) {
    const handler = new GraphQLHandler(type, predicate, endpoint, resolver, options)
    setCallFrame(handler.info, declare)
    return handler
  }
}

function anyOperation(
  endpoint: Path,
  { takesSockets }: { takesSockets: boolean },
): GraphQLOperationHandler {
  return function declare(resolver: Any, options?: RequestHandlerOptions) {
    const handler = new GraphQLHandler('all', /.*/, endpoint, resolver, options)
    if (takesSockets)
      Object.assign(handler, { [SOCKET_FALLBACK]: new GraphQLSocketHandler(endpoint) })
    setCallFrame(handler.info, declare)
    return handler
  }
}
